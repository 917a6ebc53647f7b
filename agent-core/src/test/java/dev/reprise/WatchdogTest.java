package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** On real threads. Nothing here depends on how long anything takes. */
@Timeout(60)
class WatchdogTest {
    private final BlockingQueue<String> calls = new LinkedBlockingQueue<>();
    private final AtomicReference<Runnable> during = new AtomicReference<>(() -> {});
    private volatile boolean released;

    static final class Hooked implements ControlLaw {
        @Output
        long jobs;

        final transient AtomicReference<Runnable> hook;

        Hooked(AtomicReference<Runnable> hook) {
            this.hook = hook;
        }

        @Override
        public void step(Tick tick) {
            hook.get().run();
            jobs++;
        }
    }

    private Task.Builder<Hooked> task(String name) {
        return Task.of(name, () -> new Hooked(during))
                .period(Duration.ofMillis(100))
                .actuate(law -> calls.add(name + " " + law.jobs))
                .failSafe((law, failure) -> calls.add(name + " " + failure.cause() + " on "
                        + Thread.currentThread().getName()));
    }

    private void spin() {
        while (!released) {
            Thread.onSpinWait();
        }
    }

    @AfterEach
    void release() {
        released = true;
    }

    @Test
    void aLawThatSpinsForEverFailsSafeWithThoseBehindItAndTheAgentStillCloses() throws InterruptedException {
        Task<Hooked> stuck = task("stuck").build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(stuck)
                .task(task("waiting").build())
                .start();
        during.set(this::spin);
        CompletableFuture<Verdict> job =
                CompletableFuture.supplyAsync(() -> agent.run(stuck), work -> new Thread(work).start());
        assertThat(List.of(calls.take(), calls.take()))
                .containsExactly("stuck HANG on reprise-watchdog", "waiting BLOCKED on reprise-watchdog");
        agent.close();
        assertThat(job).isNotDone();
        assertThat(agent.health().task("stuck").failSafes()).isEqualTo(1);
    }

    @Test
    void aResultThatComesAfterTheWatchdogIsDropped() throws InterruptedException {
        Task<Hooked> task = task("late")
                .failSafe((law, failure) -> {
                    calls.add(failure.cause().name());
                    released = true;
                })
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            during.set(this::spin);
            assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
            while (agent.run(task) == Verdict.SKIPPED) {
                Thread.yield();
            }
            assertThat(calls).containsExactly("HANG", "late 1");
        }
    }

    @Test
    void anInterruptInTheMiddleOfRecoveryChangesNothingAndIsKept() {
        Task<Hooked> task = task("interrupted").period(Duration.ofSeconds(10)).build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            AtomicInteger runs = new AtomicInteger();
            during.set(() -> {
                if (runs.incrementAndGet() == 1) {
                    throw Adder.BUG;
                } else if (runs.get() == 3) {
                    Thread.currentThread().interrupt();
                }
            });
            assertThat(agent.run(task)).isEqualTo(Verdict.RECOVERED);
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(calls).containsExactly("interrupted 1", "interrupted CLOSED on reprise-closing");
    }

    @Test
    void closingWorksFromACallbackAndEndsTheThreadsAndTheBean() throws Exception {
        AtomicReference<RecoveryAgent> agent = new AtomicReference<>();
        Task<Hooked> task = task("closing").actuate(law -> agent.get().close()).build();
        agent.set(RecoveryAgent.builder().task(task).jmx("test").start());
        javax.management.ObjectName bean = new javax.management.ObjectName("dev.reprise:type=RecoveryAgent,name=test");
        assertThat(ManagementFactory.getPlatformMBeanServer()
                        .getAttribute(bean, "EstimatesNanos")
                        .toString())
                .contains("transient-active", "20000");
        assertThat(List.of(agent.get().run(task), agent.get().run(task)))
                .containsExactly(Verdict.DELIVERED, Verdict.SKIPPED);
        agent.get().close();
        assertThat(ManagementFactory.getPlatformMBeanServer().isRegistered(bean))
                .isFalse();
    }

    @Test
    void aFailSafeThatBlocksHoldsUpNeitherTheOthersNorClosing() throws InterruptedException {
        Semaphore device = new Semaphore(0);
        Task<Hooked> stuck = task("stuck")
                .sense(law -> device.acquireUninterruptibly())
                .failSafe((law, failure) -> device.acquireUninterruptibly())
                .build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(stuck)
                .task(task("waiting").build())
                .jmx("blocked")
                .start();
        try {
            new Thread(() -> agent.run(stuck)).start();
            assertThat(calls.take()).isEqualTo("waiting BLOCKED on reprise-watchdog");
            agent.close();
            RecoveryAgent.builder()
                    .task(task("next").build())
                    .jmx("blocked")
                    .start()
                    .close();
        } finally {
            device.release(2);
        }
    }

    @Test
    void norDoesOneThatBlocksAtClosing() {
        Semaphore device = new Semaphore(0);
        Task<Hooked> first = task("first")
                .failSafe((law, failure) -> device.acquireUninterruptibly())
                .build();
        Task<Hooked> second = task("second")
                .failSafe((law, failure) -> {
                    calls.add(failure.toString());
                    device.release();
                })
                .build();
        RecoveryAgent.builder().task(first).task(second).start().close();

        assertThat(calls).containsExactly("second: closed, 1 in a row");
        assertThat(device.hasQueuedThreads()).isFalse();
    }
}
