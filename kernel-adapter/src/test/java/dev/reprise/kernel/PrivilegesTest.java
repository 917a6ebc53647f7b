package dev.reprise.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.internal.linux.Scheduling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each case changes its whole process, and so has a JVM of its own. */
@Timeout(60)
@EnabledOnOs(OS.LINUX)
class PrivilegesTest {
    private static final int GROWTH_MIB = 64;

    /** These two functions as musl has them. */
    private static final String MUSL = """
            #include <errno.h>
            int sched_setscheduler(int pid, int policy, const void *parameters) { errno = ENOSYS; return -1; }
            int sched_getscheduler(int pid) { errno = ENOSYS; return -1; }
            """;

    @Test
    void aHeapThatGrowsIsLocked() throws IOException {
        String output = outputOf(java("memory"));
        assumeFalse(output.contains("could not be locked"), "needs the right to lock memory");
        assertThat(output).contains("the new pages are locked: true");
    }

    @Test
    void aPriorityIsSetAndSeenWithMuslsFunctions(@TempDir Path directory) throws IOException {
        assumeTrue(Scheduling.setPriority(2) && Scheduling.setPriority(0), "needs the right to a real-time priority");
        Path library = directory.resolve("musl.so");
        Path source = Files.writeString(directory.resolve("musl.c"), MUSL);
        outputOf(new ProcessBuilder(
                "sh", "-c", "cc -shared -fPIC -o \"$0\" \"$1\"", library.toString(), source.toString()));
        assumeTrue(Files.exists(library), "needs a C compiler");
        ProcessBuilder child = java("priority");
        child.environment().put("LD_PRELOAD", library.toString());
        assertThat(outputOf(child)).contains("refused: nothing", "may spin before: true", "may spin in a job: false");
    }

    private static ProcessBuilder java(String scene) {
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xms8m",
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                PrivilegesTest.class.getName(),
                scene);
    }

    private static String outputOf(ProcessBuilder command) throws IOException {
        return new String(
                command.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
    }

    public static void main(String[] arguments) throws IOException {
        Cores cores = Cores.detect();
        CompletableFuture<Boolean> inJob = new CompletableFuture<>();
        Task<ExecutiveTest.Counter> task = Task.of("counter", ExecutiveTest.Counter::new)
                .period(Duration.ofMillis(50))
                .actuate(law -> inJob.complete(cores.maySpin()))
                .build();
        System.out.println("may spin before: " + cores.maySpin());
        boolean memory = arguments[0].equals("memory");
        try (Executive executive =
                Executive.of(RecoveryAgent.builder().task(task).start(), task)) {
            (memory ? executive.lockMemory() : executive.realTime(1)).start();
            System.out.println("refused: " + executive.limitation().orElse("nothing"));
            System.out.println("may spin in a job: " + inJob.join());
            if (memory) {
                long before = lockedKib();
                byte[] growth = new byte[GROWTH_MIB << 20];
                Arrays.fill(growth, (byte) 1);
                System.out.println(
                        "the new pages are locked: " + (lockedKib() - before > growth.length / 1024 * 3 / 4));
            }
        }
    }

    private static long lockedKib() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/smaps")).stream()
                .filter(line -> line.startsWith("Locked:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}
