package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A process of its own flips a real bit in its law's compiled code. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class DamagedCodeTest {
    private static final long KEY = 0x1badc0de5eed1234L;
    private static final String OWN_CODE = "-XX:CompileCommand=dontinline,*Scrambler::step";

    @TempDir
    Path directory;

    static final class Scrambler implements ControlLaw {
        @Output
        long code;

        /** A run in so many shows the flipped bit, as when damaged code reads a register that it has not set. */
        private final transient int showsEvery;

        private final transient int[] runs;

        Scrambler(int showsEvery, int[] runs) {
            this.showsEvery = showsEvery;
            this.runs = runs;
        }

        @Override
        public void step(Tick tick) {
            code = tick.job() ^ (KEY | (long) Integer.signum(runs[0]++ % showsEvery) << 56);
        }
    }

    /** Takes a standby directory, if there is to be one. It is struck at its 50th output, unless it began as a standby. */
    public static void main(String[] arguments) throws Exception {
        AtomicLong right = new AtomicLong();
        AtomicLong beats = new AtomicLong();
        long[] job = {0};
        int showsEvery = Integer.getInteger("shows-every", 1);
        int[] runs = {0};
        long outputs = showsEvery == 1 ? 100 : 400;
        Task<Scrambler> task = Task.of("scrambler", () -> new Scrambler(showsEvery, runs))
                .placement(showsEvery == 1 ? Placement.AUTO : Placement.SAME_CORE)
                .period(Duration.ofMillis(5))
                .hangTimeout(Duration.ofSeconds(2))
                .guard(Guard.ALWAYS)
                .actuate(law -> {
                    if ((law.code ^ KEY) >>> 32 == 0) {
                        right.incrementAndGet();
                    } else {
                        System.out.println("WRONG");
                    }
                })
                .build();
        RecoveryAgent.Builder builder = RecoveryAgent.builder().task(task).heartbeat(counting(beats));
        try (RecoveryAgent agent = (arguments.length > 0
                        ? builder.standby(Path.of(arguments[0])).takeoverAfter(Duration.ofSeconds(1))
                        : builder)
                .start()) {
            boolean struck = agent.health().role() == Health.Role.STANDBY;
            System.out.println("started");
            long beatsBefore = 0;
            while ((right.get() < outputs || !struck) && (arguments.length > 0 || job[0] < 300)) {
                boolean alone = arguments.length > 0 && agent.health().role() == Health.Role.ALONE;
                if (!struck && right.get() >= 50 && !alone) {
                    struck = flip();
                    right.set(struck ? 50 : 0);
                }
                // A diagnosis takes more jobs on a busy machine, so those do not count.
                job[0] += agent.run(task) == Verdict.FAIL_SAFE
                                && agent.health().core(0).state() != Health.CoreState.SUSPECT
                        ? 1
                        : 0;
                beatsBefore = job[0] <= 100 ? beats.get() : beatsBefore;
                Thread.sleep(5);
            }
            System.out.println("right " + right + ", failed " + (job[0] > 0) + ", beating "
                    + (job[0] <= 100 || beats.get() > beatsBefore) + ", "
                    + agent.health().cores().stream()
                            .map(core -> core.state().name())
                            .distinct()
                            .collect(Collectors.joining(" and ")));
        }
    }

    private static Heartbeat counting(AtomicLong beats) {
        return new Heartbeat() {
            @Override
            public void beat(Health.Role role) {
                beats.incrementAndGet();
            }

            @Override
            public Duration interval() {
                return Duration.ofMillis(20);
            }

            @Override
            public void end() {}
        };
    }

    /** False until the step has been compiled. */
    private static boolean flip() throws Exception {
        String methods = (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "compilerCodelist",
                        new Object[0],
                        new String[0]);
        Matcher step = Pattern.compile(" 0 \\S+Scrambler\\.step\\S+ \\[\\w+, 0x(\\w+) - 0x(\\w+)")
                .matcher(methods);
        if (!step.find()) {
            return false;
        }
        try (RandomAccessFile memory = new RandomAccessFile("/proc/self/mem", "rw")) {
            for (long at = Long.parseLong(step.group(1), 16); ; at++) {
                memory.seek(at);
                if (Long.reverseBytes(memory.readLong()) == KEY) {
                    memory.seek(at + 7);
                    memory.write((int) (KEY >>> 56) ^ 1);
                    return true;
                }
            }
        }
    }

    @Test
    void withTheJavaAgentTheCodeIsReloadedAndTheOutputsGoOn() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(OWN_CODE, Jvm.javaAgent()), DamagedCodeTest.class)))
                .contains("right 100, failed true, beating true, HEALTHY", "its code has been reloaded")
                .doesNotContain("WRONG");
    }

    @Test
    void withoutItTheOutputsAndTheHeartbeatStopAndNoCoreIsBlamed() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(OWN_CODE), DamagedCodeTest.class)))
                .contains("right 50, failed true, beating false, HEALTHY")
                .doesNotContain("WRONG");
    }

    @Test
    void damageThatShowsNowAndThenCondemnsNoCore() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(OWN_CODE, Jvm.javaAgent(), "-Dshows-every=7"), DamagedCodeTest.class)))
                .doesNotContain("quarantined", "is faulty")
                .contains("reloaded", "right 400", "beating true, HEALTHY\n");
    }

    @Test
    void aStandbyTakesOver() throws IOException {
        Process active = Jvm.start(List.of(OWN_CODE), DamagedCodeTest.class, directory.resolve("pair"));
        try {
            assertThat(active.inputReader().lines().anyMatch("started"::equals)).isTrue();
            assertThat(Jvm.output(Jvm.start(List.of(OWN_CODE), DamagedCodeTest.class, directory.resolve("pair"))))
                    .contains("the standby took over", "right 100, failed false")
                    .doesNotContain("WRONG");
            assertThat(active.onExit().join().exitValue()).as("it was killed").isEqualTo(128 + 9);
        } finally {
            active.destroyForcibly();
        }
    }
}
