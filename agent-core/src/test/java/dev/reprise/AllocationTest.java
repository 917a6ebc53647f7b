package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.reprise.internal.job.lane.Simulator;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Stage stage = new Stage(3);
    private int job;

    /**
     * In a new JVM, so that nothing but start-up has warmed it; and without C2, whose escape analysis could hide an
     * allocation, and which makes a class's string constants on the thread that first runs it hot.
     */
    @Test
    void theTasksThreadAllocatesNothingOnAnyPath(@TempDir Path journal) throws IOException {
        assertThat(Jvm.output(Jvm.start(true, AllocationTest.class, journal)))
                .contains(
                        "allocated 0 bytes",
                        "screened 0 bytes",
                        "in parallel 0 bytes",
                        "a worker was late",
                        "the two other lanes agreed",
                        "retried",
                        "rolled back",
                        "restarted on",
                        "diagnosis found",
                        "failed safe",
                        "in doubt");
    }

    /** Each replica has its own copies of these values, and a new mode makes the agent look at them again. */
    static final class Tables implements ControlLaw {
        @Input
        Guard guard = Guard.NEVER;

        private final List<Double> low = List.of(1.0, 2.0, 3.0);
        private final List<Double> high = List.of(4.0, 5.0, 6.0);
        private final Map<Guard, Double> gains = Map.of(Guard.NEVER, 1.0, Guard.ALWAYS, 2.0);
        private List<Double> chosen = low;

        @Override
        public void step(Tick tick) {
            chosen = gains.get(guard) > 1 ? high : low;
        }
    }

    public static void main(String[] arguments) {
        AllocationTest test = new AllocationTest();
        test.runParallelJobs(Path.of(arguments[0], "parallel"));
        test.runJobs(Path.of(arguments[0], "serial"));
        test.runScreenedJobs();
    }

    private void runJobs(Path journal) {
        Task.Builder<Adder> settings = Adder.task(stage, 6, 2)
                .checkpointInterval(2)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> law.input = job % 997 == 0 ? 11 : (job % 991 == 0 ? -10 : 1))
                .failSafe((law, failure) -> failure.signal());
        Task<?>[] tasks = {
            settings.build(),
            settings.name("cross").placement(Placement.CROSS_CORE).build(),
            Task.of("tables", Tables::new)
                    .period(Stage.PERIOD)
                    .placement(Placement.SAME_CORE)
                    .guard(Guard.ON_ERROR)
                    .sense(law -> law.guard = job % 8 < 4 ? Guard.NEVER : Guard.ALWAYS)
                    .build(),
            settings.name("ted").protection(Protection.TED).guard(Guard.ALWAYS).build()
        };
        try (RecoveryAgent agent = stage.builder(tasks)
                .journal(journal)
                .standby(journal.resolve("standby"))
                .testPeriod(Duration.ofMillis(100))
                .start()) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (job = 0; job < 100_000; job++) {
                if (job % 200 == 0) {
                    stage.fault(0, job % 7 * Stage.STEP_NANOS, job % 1_000 == 0 ? 5_000_000 : Stage.STEP_NANOS);
                } else if (job % 200 == 150) {
                    agent.clearQuarantine(0);
                    agent.reset(tasks[0]);
                }
                agent.run(tasks[job % tasks.length]);
                agent.idle(stage.now + (job % 10 == 0 ? 1_000_000 : 0));
            }
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            System.out.println("allocated " + bytes + " bytes");
        }
        stage.incidents.stream()
                .map(incident -> incident.description().replaceAll("[\\d.]+", ""))
                .distinct()
                .forEach(System.out::println);
    }

    private void runScreenedJobs() {
        Task.Builder<Adder> settings =
                Adder.task(stage).hangTimeout(Duration.ofMinutes(1)).guardActivation(0.1);
        Task<?>[] tasks = {
            settings.build(),
            settings.name("cross").placement(Placement.CROSS_CORE).build(),
            Adder.task(stage)
                    .name("auto")
                    .hangTimeout(Duration.ofMinutes(1))
                    .guard(Guard.AUTO)
                    .build(),
            Adder.task(stage)
                    .name("auto apart")
                    .hangTimeout(Duration.ofMinutes(1))
                    .placement(Placement.AUTO)
                    .guard(Guard.AUTO)
                    .build(),
            Task.of("tables", Tables::new)
                    .period(Stage.PERIOD)
                    .guardActivation(0.1)
                    .sense(law -> law.guard = job % 9 < 4 ? Guard.NEVER : Guard.ALWAYS)
                    .build()
        };
        stage.fault(-1, 0, 0);
        try (RecoveryAgent agent = stage.builder(tasks).start()) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (job = 0; job < 3_000; job++) {
                if (job % 101 == 50) {
                    stage.fault(0, 0, job % 7 * Stage.STEP_NANOS);
                }
                agent.run(tasks[job % tasks.length]);
                agent.idle(stage.now + (job % 10 == 0 ? 1_000_000 : 0));
            }
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            System.out.println("screened " + bytes + " bytes");
        }
    }

    /** Runs a worker's order at once. Its reply comes at once too, unless the worker is to be late. */
    private final class Prompt implements Simulator {
        final Runnable[] late = new Runnable[3];

        @Override
        public void runBeside(int cpu, Runnable work, Runnable ended) {
            int callers = stage.core;
            stage.core = cpu;
            work.run();
            stage.core = callers;
            if (cpu == 1 && job % 50 == 7) {
                late[cpu] = ended;
            } else {
                ended.run();
            }
        }

        @Override
        public void runBesideAt(long nanoTime, int cpu, Runnable work) {
            work.run();
        }

        @Override
        public void awaitWork(long nanoTime) {
            stage.pauseUntil(nanoTime);
        }
    }

    private void runParallelJobs(Path journal) {
        Task.Builder<Adder> settings =
                Adder.task(stage).placement(Placement.PARALLEL).hangTimeout(Duration.ofMinutes(1));
        Task<?>[] tasks = {
            settings.build(),
            settings.name("triple").replicas(3).build(),
            settings.name("framed").frames(1, frame -> {}).build()
        };
        Prompt simulator = new Prompt();
        try (RecoveryAgent agent = new Assembly(
                        stage.builder(tasks).journal(journal).diagnosisTime(Duration.ofNanos(200)), simulator)
                .start(new NativeUnits(), Task::factory)) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (job = 0; job < 6_000; job++) {
                if (job % 100 == 0) {
                    stage.fault(job / 300 % 3, 0, 3 * Stage.STEP_NANOS);
                } else if (job % 50 == 20 && simulator.late[1] != null) {
                    simulator.late[1].run();
                    simulator.late[1] = null;
                    agent.clearQuarantine(job % 3);
                }
                agent.run(tasks[job % tasks.length]);
            }
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            System.out.println("in parallel " + bytes + " bytes");
        }
    }
}
