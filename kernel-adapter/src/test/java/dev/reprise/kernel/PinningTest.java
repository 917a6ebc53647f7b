package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.kernel.internal.linux.Affinity;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** What pinning leaves behind in its host. */
@Timeout(60)
class PinningTest {
    private final Cores cores = Cores.detect();
    private final ExecutorService first = Executors.newSingleThreadExecutor();
    private final ExecutorService second = Executors.newSingleThreadExecutor();
    private int[] all;

    @BeforeEach
    void needTwoCores() throws Exception {
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
        all = Affinity.ofThisThread().processors();
        assertThat(List.of(maskOf(first), maskOf(second))).containsOnly(all);
    }

    @AfterEach
    void endThreads() {
        first.shutdown();
        second.shutdown();
    }

    private static Task<ExecutiveTest.Counter> task() {
        return Task.of("counter", ExecutiveTest.Counter::new)
                .period(Duration.ofSeconds(5))
                .placement(Placement.CROSS_CORE)
                .build();
    }

    private RecoveryAgent agent(Task<?> task) {
        return RecoveryAgent.builder().task(task).platform(cores).start();
    }

    private static int[] maskOf(ExecutorService thread) throws Exception {
        return thread.submit(() -> Affinity.ofThisThread().processors()).get();
    }

    private static <T> T inChild(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, each -> new Thread(each).start())
                .join();
    }

    @Test
    void aPinnedThreadAndItsChildrenStillFindEveryCore() {
        Task<?> task = task();
        try (RecoveryAgent agent = agent(task)) {
            agent.run(task);
            assertThat(Cores.detect().cores()).isEqualTo(cores.cores());
            assertThat(Affinity.ofThisThread().processors()).hasSize(1);
            assertThat(inChild(() -> Cores.detect().cores())).isEqualTo(cores.cores());
            assertThat(inChild(() -> Affinity.ofThisThread().processors())).hasSize(1);
            assertThat(inChild(() -> {
                        cores.release();
                        return Affinity.ofThisThread().processors();
                    }))
                    .isEqualTo(all);
        }
        assertThat(Affinity.ofThisThread().processors()).isEqualTo(all);
    }

    @Test
    void anAgentsOwnThreadsDoNotInheritAnothersPinning() {
        CompletableFuture<int[]> executives = new CompletableFuture<>();
        CompletableFuture<int[]> listeners = new CompletableFuture<>();
        Task<?> task = Task.of("failing", ExecutiveTest.Counter::new)
                .period(Duration.ofMillis(20))
                .sense(law -> {
                    executives.complete(Affinity.ofThisThread().processors());
                    throw new IllegalStateException();
                })
                .build();
        assertThat(cores.moveTo(cores.cores()[1])).isTrue();
        try (Executive executive = Executive.of(
                RecoveryAgent.builder()
                        .task(task)
                        .onIncident(incident ->
                                listeners.complete(Affinity.ofThisThread().processors()))
                        .start(),
                task)) {
            executive.start();
            assertThat(List.of(executives.join(), listeners.join())).containsOnly(all);
        } finally {
            cores.release();
        }
    }

    @Test
    void closingGivesEachThreadItsOwnMaskBack() throws Exception {
        int last = cores.cores()[1];
        second.submit(() -> Affinity.of(last).apply()).get();
        Task<?> task = task();
        try (RecoveryAgent agent = agent(task)) {
            first.submit(() -> agent.run(task)).get();
            assertThat(maskOf(first)).hasSize(1);
            do {
                second.submit(() -> agent.run(task)).get();
            } while (maskOf(second)[0] == last);
            assertThat(maskOf(first)).isEqualTo(all);
        }
        assertThat(maskOf(second)).containsExactly(last);
    }

    @Test
    void aThreadOfTwoAgentsIsPinnedAgainWhenOneOfThemCloses() throws Exception {
        Task<?> kept = Task.of("kept", ExecutiveTest.Counter::new)
                .period(Duration.ofSeconds(5))
                .build();
        Task<?> closed = task();
        try (RecoveryAgent agent = agent(kept)) {
            try (RecoveryAgent other = agent(closed)) {
                first.submit(() -> List.of(other.run(closed), agent.run(kept))).get();
            }
            assertThat(first.submit(() -> cores.isOn(Affinity.current())).get()).isFalse();
            first.submit(() -> agent.run(kept)).get();
            assertThat(maskOf(first)).containsExactly(cores.cores()[0]);
        }
        assertThat(maskOf(first)).isEqualTo(all);
    }

    @Test
    void threadsThatEndWhilePinnedLeaveRoomForOthers() {
        for (int i = 0; i < 300; i++) {
            assertThat(inChild(() -> cores.moveTo(Affinity.current()) || cores.moveTo(cores.cores()[0])))
                    .isTrue();
        }
    }

    @Test
    void aNewThreadIsPinnedAndReleasedWithoutAllocating() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int core = cores.cores()[0];
        Supplier<Long> allocated = () -> {
            long before = threads.getCurrentThreadAllocatedBytes();
            boolean pinned = cores.moveTo(core) && cores.isOn(core) && cores.maySpin();
            cores.release(Thread.currentThread());
            return pinned ? threads.getCurrentThreadAllocatedBytes() - before : -1;
        };
        inChild(allocated);
        assertThat(inChild(allocated)).isZero();
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aVirtualThreadRunsItsJobsUnpinnedAndHealthSaysSo() throws Exception {
        ExecutorService virtual = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        Task<?> task = task();
        virtual.submit(() -> {
                    assertThat(Cores.detect().cores()).isEqualTo(cores.cores());
                    try (RecoveryAgent agent = agent(task)) {
                        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                        assertThat(Affinity.ofThisThread().processors()).isEqualTo(all);
                        assertThat(agent.health().degraded()).isTrue();
                    }
                })
                .get();
        virtual.shutdown();
    }
}
