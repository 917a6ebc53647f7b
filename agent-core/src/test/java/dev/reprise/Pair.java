package dev.reprise;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Processes of {@link StandbyApp}, and their outputs as an actuator would get them, held to an unprotected twin's. */
final class Pair implements AutoCloseable {
    /** For each change of process, how long there was no output. */
    final List<Long> gapsNanos = new ArrayList<>();

    long outputs;
    long lost;
    long longestGapNanos;

    private final Path directory;
    private final boolean journal;
    private final Map<Process, Path> logs = new LinkedHashMap<>();
    private final RandomAccessFile file;
    private final Set<Long> writers = new HashSet<>();
    private final StandbyApp.Chain twin = new StandbyApp.Chain();
    private long[] last = {0, -1, 0, -1, 0};

    Pair(Path directory, boolean journal) throws IOException {
        this.directory = directory;
        this.journal = journal;
        file = new RandomAccessFile(
                Files.createFile(directory.resolve("outputs")).toFile(), "r");
    }

    Process start(String... flags) throws IOException {
        List<String> all = new ArrayList<>(List.of(flags));
        all.addAll(List.of(
                Jvm.JOURNAL_FLAGS,
                "-Xmx128m",
                "-XX:-UsePerfData",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + directory.resolve("crash")));
        all.add("-Dusual="
                + (System.getProperty("reprise.takeovers") != null || System.getProperty("reprise.standby") != null));
        Path log = directory.resolve("log-" + logs.size());
        Process process = new ProcessBuilder(Jvm.command(all, StandbyApp.class, directory, journal))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        logs.put(process, log);
        return process;
    }

    String log(Process process) throws IOException {
        return Files.readString(logs.get(process));
    }

    Process await(Process process, String words) throws Exception {
        long start = System.nanoTime();
        for (boolean hope = true; !log(process).contains(words); Thread.sleep(5)) {
            assertThat(hope).as("it has not said %s: %s", words, log(process)).isTrue();
            hope = process.isAlive() && System.nanoTime() - start < TimeUnit.SECONDS.toNanos(60);
        }
        return process;
    }

    static void tell(Process process, String order) throws IOException {
        process.getOutputStream().write((order + '\n').getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    static void signal(Process process, String name) throws Exception {
        if (process.isAlive()) {
            new ProcessBuilder("sh", "-c", "kill -" + name + ' ' + process.pid())
                    .start()
                    .waitFor();
        }
    }

    void awaitStandbyOf(Process active) throws Exception {
        while (!log(active).contains("role ACTIVE")) {
            tell(active, "role");
            Thread.sleep(20);
        }
    }

    /** Waits until a process has given a few more outputs. */
    void awaitOutputsOf(Process process) throws Exception {
        check();
        for (long before = outputs; last[0] != process.pid() || outputs < before + 3; check()) {
            assertThat(process.isAlive()).as("it has ended: %s", log(process)).isTrue();
            Thread.sleep(2);
        }
    }

    /** Checks the outputs that have come since the last call. */
    void check() throws IOException {
        byte[] bytes = new byte[(int) (file.length() - file.getFilePointer())];
        file.readFully(bytes);
        String text = new String(bytes, UTF_8);
        int whole = text.lastIndexOf('\n') + 1;
        file.seek(file.getFilePointer() - (bytes.length - whole));
        text.substring(0, whole)
                .lines()
                .forEach(line -> check(
                        Stream.of(line.split(" ")).mapToLong(Long::parseLong).toArray()));
    }

    private void check(long[] output) {
        boolean changed = output[0] != last[0];
        if (changed) {
            assertThat(writers.add(output[0]))
                    .as("process %d actuates again, after another has", output[0])
                    .isTrue();
        }
        assertThat(output[1] - last[1]).as("the step from job %d", last[1]).isBetween(1L, changed ? 2L : 1L);
        for (long job = last[1] + 1; job <= output[1]; job++) {
            twin.sense(job);
            twin.step(Tick.of(job, 0, StandbyApp.PERIOD));
        }
        assertThat(output[2]).as("the value of job %d", output[1]).isEqualTo(twin.value);
        assertThat(output[3]).as("the time of job %d", output[1]).isGreaterThan(last[3]);
        if (outputs > 0) {
            long gap = output[4] - last[4];
            longestGapNanos = Math.max(longestGapNanos, gap);
            gapsNanos.addAll(changed ? List.of(gap) : List.of());
        }
        lost += output[1] - last[1] - 1;
        outputs++;
        last = output;
    }

    @Override
    public void close() throws IOException {
        logs.keySet().forEach(process -> process.destroyForcibly().onExit().join());
        file.close();
    }
}
