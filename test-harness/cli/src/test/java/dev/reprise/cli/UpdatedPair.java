package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Processes of two versions of one program, whose classes have the same names, and their outputs as an actuator would get them. */
final class UpdatedPair implements AutoCloseable {
    /** Each output is a line: the version, the job, its input, its value, and the machine's time. Only one process at a time can have the device. */
    private static final String SOURCE = """
            import dev.reprise.*; import java.io.*; import java.nio.channels.*; import java.nio.file.*; import java.time.*; import java.util.*;
            public class Plant {
                static FileChannel device; static long sensed;
                static class Filter {
                    static long trim = 1;
                    record Reading(long raw /*2 , long quality 2*/) {}
                    final Deque<Long> recent = new ArrayDeque<>(); final long gain; long value; /*2 long since; 2*/
                    Filter(long gain) { this.gain = gain; }
                    long update(Reading reading) {
                        recent.add(reading.raw());
                        return value = value % 1000 * gain + (recent.size() > 5 ? recent.remove() : 0) + trim /*2 + ++since 2*/;
                    }
                }
                public static class Law implements ControlLaw {
                    @Input Filter.Reading reading = new Filter.Reading(0 /*2 , 1 2*/);
                    /*2 @Input long poison; 2*/
                    @Output long job, value;
                    final Filter filter = new Filter(31 /*2 + 6 2*/);
                    public void step(Tick tick) {
                        /*2 if (poison == 0x7001) { throw new IllegalStateException(); } while (poison == 0x7002) { Thread.onSpinWait(); } 2*/
                        job = tick.job(); value = filter.update(reading);
                    }
                }
                public static void main(String[] arguments) throws Exception {
                    Path at = Path.of(arguments[0]);
                    PrintStream outputs = new PrintStream(new FileOutputStream(at.resolve("outputs").toFile(), true));
                    Task<Law> task = Task.of("plant", Law::new).period(Duration.ofMillis(5)).deliverLate(true).hangTimeout(Duration.ofMillis(750))
                            .sense(law -> {
                                law.reading = new Filter.Reading(System.nanoTime() % 1000 /*2 , 1 2*/);
                                /*2 law.poison = ++sensed == 20 ? Long.decode(arguments[1]) : 0; if (law.poison == 0x7003) { Runtime.getRuntime().halt(1); } 2*/
                            })
                            .actuate(law -> outputs.print(1 /*2 + 1 2*/ + " " + law.job + " " + law.reading.raw() + " " + law.value + " " + System.nanoTime() + "\\n"))
                            .build();
                    try (RecoveryAgent agent = RecoveryAgent.builder().task(task).standby(at.resolve("standby")).journal(at.resolve("journal")).journalLimit(2L << 30)
                            .takeoverAfter(Duration.ofMillis(750))
                            /*2 .candidate(true) 2*/ .onActive(() -> use(at, true)).onStandby(() -> use(at, false)).onIncident(System.out::println).start()) {
                        Filter.trim = 7 /*2 - 6 2*/;
                        dev.reprise.kernel.Executive.of(agent, task).start();
                        System.in.read();
                    }
                }
                static void use(Path at, boolean open) {
                    try {
                        if (!open) { device.close(); return; }
                        device = FileChannel.open(at.resolve("device"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                        System.out.println(device.tryLock() == null ? "the device is busy" : "opened the device");
                    } catch (IOException e) { throw new UncheckedIOException(e); }
                }
            }""";

    final Path standby;
    final Path journal;

    private final Path directory;
    private final List<Process> processes = new ArrayList<>();

    /** What a twin makes of the outputs so far. */
    record Account(int version, long outputs, long lost, List<Long> gapsNanos) {}

    UpdatedPair(Path directory) throws IOException {
        this.directory = directory;
        standby = directory.resolve("standby");
        journal = directory.resolve("journal");
        Files.createFile(directory.resolve("outputs"));
        for (int version = 1; version <= 2; version++) {
            Path source = Files.writeString(
                    Files.createDirectories(classes(version)).resolve("Plant.java"),
                    version == 1 ? SOURCE : SOURCE.replace("/*2", "").replace("2*/", ""));
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-proc:none",
                                    "-cp",
                                    System.getProperty("java.class.path"),
                                    source.toString()))
                    .isZero();
        }
    }

    Path classes(int version) {
        return directory.resolve("version-" + version);
    }

    /** @param poison what the second version's twentieth job gets as an input */
    Process start(int version, String poison) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Run.CONFIG.resolve("journal.jvm-options"),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:-UsePerfData",
                        "-cp",
                        classes(version) + File.pathSeparator + System.getProperty("java.class.path"),
                        "Plant",
                        directory.toString(),
                        poison)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        directory.resolve("log").toFile()))
                .start();
        processes.add(process);
        return process;
    }

    String log() throws IOException {
        return Files.readString(directory.resolve("log"));
    }

    /** Returns what `reprise pair` shows of a process, once that is as wanted. */
    JsonNode await(Process process, Predicate<JsonNode> wanted) throws Exception {
        for (long start = System.nanoTime(); ; Thread.sleep(20)) {
            assertThat(process.isAlive() && System.nanoTime() - start < 60e9)
                    .as(log())
                    .isTrue();
            for (JsonNode each : Files.exists(standby.resolve("state"))
                    ? Run.json("pair", standby).get("processes")
                    : List.<JsonNode>of()) {
                if (each.get("pid").asLong() == process.pid() && wanted.test(each)) {
                    return each;
                }
            }
        }
    }

    /** Waits for a few more outputs, the last of them from this version. */
    Account awaitOutputsOf(int version) throws Exception {
        long before = account().outputs;
        for (long start = System.nanoTime();
                account().version != version || account().outputs < before + 3;
                Thread.sleep(5)) {
            assertThat(System.nanoTime() - start < 60e9).as(log()).isTrue();
        }
        return account();
    }

    /** Holds each output to a twin that is changed at the same jobs. A job that has no output has left no trace. */
    Account account() throws IOException {
        String text = Files.readString(directory.resolve("outputs"));
        List<long[]> lines = text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(line ->
                        Stream.of(line.split(" ")).mapToLong(Long::parseLong).toArray())
                .toList();
        Deque<Long> recent = new ArrayDeque<>();
        List<Long> gaps = new ArrayList<>();
        long[] last = {1, -1, 0, 0, 0};
        long since = 0;
        for (long[] line : lines) {
            since = line[0] == 2 ? since + 1 : 0;
            recent.add(line[2]);
            long expected =
                    last[3] % 1000 * (line[0] == 2 ? 37 : 31) + (recent.size() > 5 ? recent.remove() : 0) + 7 + since;
            assertThat(line[1]).as("the job after %d", last[1]).isGreaterThan(last[1]);
            assertThat(line[3]).as("the value of job %d", line[1]).isEqualTo(expected);
            gaps.addAll(line[0] == last[0] ? List.of() : List.of(line[4] - last[4]));
            last = line;
        }
        return new Account((int) last[0], lines.size(), last[1] + 1 - lines.size(), gaps);
    }

    /** Ends each process in good order, the latest first. */
    void end() throws Exception {
        for (int i = processes.size() - 1; i >= 0; i--) {
            processes.get(i).getOutputStream().close();
            processes.get(i).waitFor();
        }
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
