package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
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
import dev.reprise.internal.host.Host;
import dev.reprise.internal.runtime.monitor.AgentMXBean;
import dev.reprise.kernel.internal.linux.Scheduling;
import dev.reprise.kernel.internal.table.CyclicModes;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.ReleaseClaims;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import dev.reprise.kernel.internal.table.ThreadSchedule;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import javax.management.JMX;
import javax.management.ObjectName;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ExecutiveTest {
    private static final int MOST_LOOKS = 1_000;

    private final AtomicLong now = new AtomicLong();
    private final AtomicReference<Executive> executive = new AtomicReference<>();
    private final List<Long> counts = new CopyOnWriteArrayList<>();

    static final class Counter implements ControlLaw {
        @Output
        long count;

        @Override
        public void step(Tick tick) {
            count++;
        }
    }

    private Task.Builder<Counter> task(String name, long periodMillis) {
        return Task.of(name, Counter::new)
                .period(Duration.ofMillis(periodMillis))
                .hangTimeout(Duration.ofSeconds(20));
    }

    private Task<Counter> closingAfterTwenty() {
        return task("closing", 2)
                .actuate(law -> {
                    counts.add(law.count);
                    if (law.count == 20) {
                        executive.get().close();
                    }
                })
                .build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"own thread", "real time", "scheduler", "duty cycle"})
    void runsAPlanAndClosesFromACallback(String how) throws InterruptedException {
        List<Task<Counter>> tasks = List.of(
                closingAfterTwenty(),
                task("other", 4).placement(Placement.CROSS_CORE).build());
        RecoveryAgent agent = RecoveryAgent.builder()
                .platform(Cores.detect())
                .task(tasks.get(0))
                .task(tasks.get(1))
                .start();
        Planner planner = new Planner();
        tasks.forEach(task -> planner.task(Timing.of(task, Duration.ofNanos(100_000))));
        executive.set(Executive.of(agent, planner.plan(), tasks));
        ScheduledExecutorService scheduler = Executors.newScheduledThreadPool(2);
        switch (how) {
            case "own thread" -> executive.get().start();
            case "real time" -> executive.get().realTime(1).start();
            case "scheduler" -> executive.get().startOn(scheduler);
            default ->
                AgentRunner.startOnThread(new AgentRunner(
                        new SleepingIdleStrategy(),
                        error -> {},
                        null,
                        executive.get().dutyCycle()));
        }
        executive.get().await();
        executive.get().close();
        scheduler.shutdown();
        assertThat(counts).isEqualTo(LongStream.rangeClosed(1, 20).boxed().toList());
        assertThat(agent.health().task("other").delivered()).isPositive();
        assertThat(agent.health().tasks()).allMatch(task -> task.failSafes() == 1, "only for closing");
        assertThat(agent.run(tasks.get(0))).isEqualTo(Verdict.SKIPPED);
    }

    @Test
    void aPauseSkipsReleasesExactlyAndIsNeverFollowedByABurst() {
        List<Long> starts = new ArrayList<>();
        Task<Counter> task = task("paused", 1)
                .sense(law -> {
                    starts.add(now.get() / 100_000);
                    now.addAndGet(starts.size() == 2 ? 7_500_000 : 0);
                })
                .build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().platform(clock()).task(task).start()) {
            now.set(now.get() + 1_000_000_000 - now.get() % 1_000_000_000);
            long origin = now.get();
            ReleaseClaims turns = new ReleaseClaims(List.of(task.period()));
            ThreadDispatcher shift = ThreadDispatcher.only(Host.of(agent), ModeTable.of(task), turns);
            shift.startAt(origin);
            while (starts.size() < 5) {
                now.accumulateAndGet(shift.dueAt(), Math::max);
                shift.step();
            }
            assertThat(starts).map(start -> start - origin / 100_000).containsExactly(0L, 10L, 85L, 90L, 100L);
            assertThat(List.of(turns.skipped(0), turns.overruns(0))).containsExactly(6L, 1L);
        }
    }

    @Test
    void aJobsRecoveryMustEndWithinItsSlackNotItsDeadline() {
        Timing urgent = Timing.of("urgent", Duration.ofMillis(1), Duration.ofNanos(200_000));
        Plan plan = new Planner()
                .task(urgent)
                .task(Timing.of("slow", Duration.ofMillis(4), Duration.ofNanos(200_000))
                        .placement(Placement.CROSS_CORE))
                .plan();
        ThreadSchedule table = CyclicModes.of(
                        plan,
                        List.of(
                                task("urgent", 1).build(),
                                task("slow", 4).placement(Placement.CROSS_CORE).build()))
                .schedules()
                .get(0)
                .duties()
                .get(0)
                .tables()
                .get(0);
        Plan.Slot last = plan.slots().stream()
                .filter(slot -> slot.task() == 1 && slot.replica() == 2)
                .findFirst()
                .orElseThrow();
        assertThat(table.calls())
                .filteredOn(call -> call.job().task() == 1)
                .singleElement()
                .extracting("part", "job.limit")
                .containsExactly(ThreadSchedule.Part.WHOLE, last.endNanos() + last.slackNanos());
        assertThatThrownBy(() -> CyclicModes.of(plan, List.of(task("urgent", 1).build())))
                .hasMessageContaining("slow");
    }

    @Test
    void healthAndJmxShowTheSkipsAndAnOverrunThatActuateCaused() throws Exception {
        Task<Counter> task = task("slow", 1)
                .actuate(law -> {
                    counts.add(law.count);
                    now.addAndGet(law.count == 2 ? 7_500_000 : 0);
                })
                .build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().platform(clock()).task(task).jmx("slow").start()) {
            var cycle = Executive.of(agent, task).dutyCycle();
            cycle.onStart();
            while (counts.size() < 5) {
                now.addAndGet(cycle.doWork() == 0 ? 10_000 : 0);
            }
            Health.TaskHealth health = agent.health().task("slow");
            assertThat(List.of(health.skipped(), health.overruns(), health.late()))
                    .containsExactly(6L, 1L, 0L);
            AgentMXBean bean = JMX.newMXBeanProxy(
                    ManagementFactory.getPlatformMBeanServer(),
                    new ObjectName("dev.reprise:type=RecoveryAgent,name=slow"),
                    AgentMXBean.class);
            assertThat(List.of(bean.getSkipped().get("slow"), bean.getOverruns().get("slow")))
                    .containsExactly(6L, 1L);
            cycle.onClose();
        }
    }

    private Platform clock() {
        return new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public long nanoTime() {
                return now.incrementAndGet();
            }

            @Override
            public void pauseUntil(long nanoTime) {
                now.accumulateAndGet(nanoTime, Math::max);
            }
        };
    }

    /** A spinning thread looks at the clock thousands of times in a period, and a parking one a few dozen. */
    @ParameterizedTest
    @ValueSource(strings = {"interrupted", "raised later", "interrupted, and the clock throws"})
    void itsThreadNeverSpinsThroughAWait(String how) throws InterruptedException {
        assumeTrue(
                !how.equals("raised later") || (Scheduling.setPriority(1) && Scheduling.setPriority(0)),
                "needs the right to a real-time priority");
        AtomicLong looks = new AtomicLong();
        AtomicLong throwUntil = new AtomicLong(System.nanoTime());
        Platform counting = new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public long nanoTime() {
                if (Thread.currentThread().getName().equals("reprise-executive")) {
                    // Should it spin after all, that is over within microseconds.
                    if (looks.incrementAndGet() == MOST_LOOKS && how.equals("raised later")) {
                        Scheduling.setPriority(0);
                    }
                    if (System.nanoTime() - throwUntil.get() < 0) {
                        throw new IllegalStateException("no clock");
                    }
                }
                return System.nanoTime();
            }
        };
        Task<Counter> task = task("waiting", 60)
                .actuate(law -> {
                    if (law.count > 1) {
                        counts.add(looks.get());
                        executive.get().close();
                    } else if (how.equals("raised later")) {
                        looks.set(0);
                        Scheduling.setPriority(1);
                    } else {
                        looks.set(0);
                        throwUntil.set(System.nanoTime() + (how.endsWith("throws") ? 40_000_000 : 0));
                        Thread.currentThread().interrupt();
                    }
                })
                .build();
        RecoveryAgent agent =
                RecoveryAgent.builder().platform(counting).task(task).start();
        executive.set(Executive.of(agent, task).spin(Duration.ofMillis(how.equals("raised later") ? 30 : 0)));
        executive.get().start().await();
        assertThat(counts).singleElement().matches(count -> count < MOST_LOOKS, "is less than " + MOST_LOOKS);
    }
}
