package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.Verdict;
import dev.reprise.kernel.internal.table.CyclicModes;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.ThreadSchedule;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parallel lanes on real threads and cores. */
@Timeout(120)
class ParallelThreadsTest {
    private static final int SCHED_OTHER = 0;

    private final Cores cores = Cores.detect();
    private final Trap trap = new Trap();
    private final List<Long> counts = new ArrayList<>(50_000);

    /** Catches the next run on a worker once it is set, and keeps it spinning. */
    static final class Trap {
        final AtomicBoolean set = new AtomicBoolean();
        volatile boolean holding = true;
        volatile Path caught;

        void pass() {
            if (set.get() && Thread.currentThread().getName().startsWith("reprise-worker") && set.getAndSet(false)) {
                try {
                    caught = Path.of("/proc/thread-self").toRealPath();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                while (holding) {
                    Thread.onSpinWait();
                }
            }
        }
    }

    static final class Counter implements ControlLaw {
        @Output
        long count;

        private final transient Trap trap;

        Counter(Trap trap) {
            this.trap = trap;
        }

        @Override
        public void step(Tick tick) {
            trap.pass();
            count++;
        }
    }

    @BeforeEach
    void needsTwoCores() {
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
    }

    @AfterEach
    void letGo() {
        trap.holding = false;
    }

    private Task.Builder<Counter> task(int replicas) {
        return Task.of("counter", () -> new Counter(trap))
                .period(Duration.ofMillis(20))
                .hangTimeout(Duration.ofSeconds(1))
                .placement(Placement.PARALLEL)
                .replicas(replicas);
    }

    private static List<Thread> workers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("reprise-worker"))
                .toList();
    }

    /** The 41st field of a thread's stat. */
    private static int policyOf(Path thread) throws IOException {
        return Integer.parseInt(Files.readString(thread.resolve("stat"))
                .replaceFirst(".*\\) ", "")
                .split(" ")[38]);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aReplicaThatSpinsForEverIsUnpinnedAndReplacedAndCostsNoJob(int replicas) throws Exception {
        Task<Counter> task =
                task(replicas).actuate(law -> counts.add(law.count)).build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().task(task).platform(cores).start()) {
            trap.set.set(true);
            long fallbacks = -1;
            // Until a job after the loss has had both its lanes again.
            for (Health.TaskHealth health = agent.health().task("counter");
                    health.badRuns() == 0 || health.fallbacks() != fallbacks;
                    health = agent.health().task("counter")) {
                fallbacks = health.fallbacks();
                assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                Thread.sleep(5);
            }
            assertThat(counts)
                    .isEqualTo(LongStream.rangeClosed(1, counts.size()).boxed().toList());
            assertThat(policyOf(trap.caught)).isEqualTo(SCHED_OTHER);
            assertThat(Files.readString(trap.caught.resolve("status")))
                    .doesNotContainPattern("Cpus_allowed_list:\\s+\\d+\n");
            assertThat(agent.health().cores()).allMatch(core -> core.state() == Health.CoreState.HEALTHY);
            assertThat(agent.health().threads())
                    .filteredOn(thread -> thread.name().startsWith("reprise-worker"))
                    .hasSize(agent.health().cores().size())
                    .allMatch(Health.ThreadHealth::alive);
        }
        trap.holding = false;
        for (Thread worker : workers()) {
            worker.join();
        }
    }

    @Test
    void aParkedCallerIsWokenByTheReplyAndKeepsItsInterrupt() {
        Set<Thread.State> callerStates = ConcurrentHashMap.newKeySet();
        Thread caller = Thread.currentThread();
        Platform noSpinning = new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0, 1};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public boolean isOn(int core) {
                // A worker asks this after its run, and is held here until the caller has parked.
                while (!Thread.currentThread().equals(caller) && !callerStates.contains(Thread.State.TIMED_WAITING)) {
                    callerStates.add(caller.getState());
                }
                return true;
            }
        };
        Task<Counter> task = task(2).period(Duration.ofSeconds(20))
                .hangTimeout(Duration.ofMinutes(1))
                .sameCoreFallback(false)
                .build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().task(task).platform(noSpinning).start()) {
            caller.interrupt();
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(agent.health().task("counter").fallbacks()).isZero();
        }
    }

    @Test
    void theExecutiveRunsAPlanOfParallelTasksAndGivesTheWorkersItsPriority() throws Exception {
        CountDownLatch jobs = new CountDownLatch(20);
        List<Task<Counter>> tasks = List.of(
                task(2).period(Duration.ofMillis(4))
                        .actuate(law -> jobs.countDown())
                        .build(),
                task(2).name("slow").period(Duration.ofMillis(8)).build());
        Planner planner = new Planner();
        tasks.forEach(task -> planner.task(Timing.of(task, Duration.ofNanos(100_000))));
        Plan plan = planner.plan();
        assertThat(plan.slots()).hasSize(3).allMatch(slot -> slot.endNanos() - slot.startNanos() == 105_000);
        ModeTable modes = CyclicModes.of(plan, tasks);
        ThreadSchedule table = modes.schedules().get(0).duties().get(0).tables().get(0);
        assertThat(table.nextParallelStarts(modes.tasks()))
                .containsExactly(
                        table.calls().get(1).start(),
                        table.calls().get(2).start(),
                        table.calls().get(0).start() + 8_000_000);
        RecoveryAgent agent = RecoveryAgent.builder()
                .platform(cores)
                .task(tasks.get(0))
                .task(tasks.get(1))
                .start();
        try (Executive executive = Executive.of(agent, plan, tasks).realTime(2).start()) {
            jobs.await();
            trap.holding = false;
            trap.set.set(true);
            while (trap.caught == null) {
                Thread.sleep(5);
            }
            assertThat(policyOf(trap.caught)).isEqualTo(executive.limitation().isEmpty() ? 1 : 0);
        }
        assertThat(agent.health().tasks()).allMatch(task -> task.failSafes() == 1 && task.delivered() > 0);
    }
}
