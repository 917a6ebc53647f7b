package dev.reprise.injection.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JVM that this one has started, on the same classes and with the same packages opened. Its output goes to a file. */
final class ChildJvm implements AutoCloseable {
    private static final int KILLED = 128 + 9;
    private static final long START_NANOS = 60_000_000_000L;

    final long startedAt = System.nanoTime();
    private final Process process;
    private final Path log;
    private final Path crashReport;

    /** @param directory takes its output and any crash report */
    ChildJvm(Path directory, List<String> flags, Class<?> main, List<String> arguments) throws IOException {
        log = Files.createTempFile(directory, "output-", ".txt");
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(inheritedFlags());
        command.addAll(flags);
        command.addAll(List.of(
                "-XX:-UsePerfData",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + log + ".crash",
                "-XX:ReplayDataFile=" + log + ".replay"));

        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        crashReport = Path.of(log + ".crash");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** @throws IllegalStateException if it has ended, or has had a minute to start */
    void requireStarting() throws IOException {
        if (!process.isAlive() || System.nanoTime() - startedAt > START_NANOS) {
            throw new IllegalStateException("a JVM that Reprise started did not become ready: "
                    + output(0).strip());
        }
    }

    long pid() {
        return process.pid();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Zero once it has ended. */
    Duration cpuTime() {
        return process.info().totalCpuDuration().orElse(Duration.ZERO);
    }

    /** Whether it has begun a crash report, or has ended by anything but a kill. */
    boolean hasCrashed() {
        return Files.exists(crashReport) || (!process.isAlive() && process.exitValue() != KILLED);
    }

    /** What it has printed, from one of its bytes on. */
    String output(long from) throws IOException {
        try (InputStream in = Files.newInputStream(log)) {
            in.skipNBytes(from);
            return new String(in.readNBytes(1 << 16), UTF_8);
        }
    }

    long outputBytes() throws IOException {
        return Files.size(log);
    }

    /** Writes a line to its input. False if it has ended. */
    boolean order(String line) {
        try {
            process.getOutputStream().write((line + '\n').getBytes(UTF_8));
            process.getOutputStream().flush();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Sends SIGKILL, and does not wait. */
    void kill() {
        process.toHandle().destroyForcibly();
    }

    /** Kills it, and waits for its end. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    /** Those of a JVM's flags that give its code access. It may have been told to ignore some of them, as JDK 17 must JDK 24's. */
    static List<String> passedOn(List<String> flags) {
        return flags.stream()
                .filter(flag -> flag.matches(
                                "--(add-opens|add-exports|enable-[\\w-]+|sun-misc-[\\w-]+)=.*|-javaagent:.*reprise.*")
                        || flag.equals("-XX:+IgnoreUnrecognizedVMOptions"))
                .toList();
    }

    /** A jar's manifest opens packages only for {@code java -jar}. */
    private static List<String> inheritedFlags() throws IOException {
        List<String> flags =
                new ArrayList<>(passedOn(ManagementFactory.getRuntimeMXBean().getInputArguments()));
        File only = new File(System.getProperty("java.class.path"));
        if (only.isFile()) {
            try (JarFile jar = new JarFile(only)) {
                if (jar.getManifest() != null
                        && jar.getManifest().getMainAttributes().getValue("Launcher-Agent-Class") != null) {
                    flags.add("-javaagent:" + only);
                }
                for (String kind :
                        jar.getManifest() == null ? List.<String>of() : List.of("add-opens", "add-exports")) {
                    Stream.ofNullable(jar.getManifest().getMainAttributes().getValue(kind))
                            .flatMap(Pattern.compile("\\s+")::splitAsStream)
                            .forEach(name -> flags.add("--" + kind + '=' + name + "=ALL-UNNAMED"));
                }
            }
        }
        return flags;
    }
}
