package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Output;
import dev.reprise.Outputs;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.Verdict;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Other threads against a running job, on a whole agent. Any outcome that is not listed fails. */
public final class AgentRaces {
    private static final Duration HANG_TIMEOUT = Duration.ofMinutes(1);
    private static final Task<Counter> TASK = Task.of("counter", Counter::new)
            .period(Duration.ofSeconds(10))
            .hangTimeout(HANG_TIMEOUT)
            // The agents run at once, and share one commissioning, whose known answers are for one thread at a time.
            .guard(Guard.ON_ERROR)
            .build();
    private static final Assembly ASSEMBLY =
            new Assembly(RecoveryAgent.builder().task(TASK).testPeriod(Duration.ofDays(1)));
    private static final Preparation PREPARATION = ASSEMBLY.commission(new NativeUnits(), Task::factory);

    private AgentRaces() {}

    static final class Counter implements ControlLaw {
        /** Every element is the count, and they span several cache lines. */
        @Output
        final long[] counts = new long[40];

        @Override
        public void step(Tick tick) {
            Arrays.fill(counts, counts[0] + 1);
        }
    }

    /** What the task's thread was told, and then the deliveries and the fail-safes that really happened. */
    private static String verdicts(Verdict told, Agent agent) {
        Health.TaskHealth health = agent.health().task("counter");
        return told + " " + health.delivered() + " " + health.failSafes();
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"DELIVERED 1 0", "FAIL_SAFE 0 1"},
            expect = ACCEPTABLE,
            desc = "One verdict")
    public static class HeavyVerdictAgainstWatchdog {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private Verdict verdict;

        public HeavyVerdictAgainstWatchdog() {
            agent.begin(TASK, Long.MAX_VALUE);
            agent.services().watch(0);
        }

        @Actor
        public void task() {
            verdict = agent.finish(TASK);
        }

        @Actor
        public void watchdog() {
            agent.services().watch(HANG_TIMEOUT.toNanos());
        }

        @Arbiter
        public void count(L_Result result) {
            result.r1 = verdicts(verdict, agent);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true", expect = ACCEPTABLE, desc = "The outputs and the job's number are all of one job")
    public static class HeavyOutputsAreNeverTorn {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private final Outputs<Counter> outputs = agent.outputs(TASK);

        @Actor
        public void task() {
            IntStream.range(0, 20).forEach(job -> agent.run(TASK));
        }

        @Actor
        public void reader(L_Result result) {
            boolean whole = true;
            for (int i = 0; i < 100; i++) {
                outputs.refresh();
                long[] counts = outputs.law().counts;
                whole &= counts[0] == outputs.job() + 1 && counts[counts.length - 1] == counts[0];
            }
            result.r1 = whole;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = "true",
            expect = ACCEPTABLE,
            desc = "Every job is late, so the two counts are equal in any one report")
    public static class HeavyHealthIsNeverTorn {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private final long past = agent.nanoTime();

        @Actor
        public void task() {
            IntStream.range(0, 100).forEach(job -> agent.run(TASK, past));
        }

        @Actor
        public void reader(L_Result result) {
            result.r1 = Stream.generate(() -> agent.health().task("counter"))
                    .limit(100)
                    .allMatch(health -> health.late() == health.delivered());
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"DELIVERED 1", "DELIVERED 2", "SKIPPED 1"},
            expect = ACCEPTABLE,
            desc = "Each request takes effect between jobs, and none is lost")
    public static class HeavyResetAndPause {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private Verdict verdict;

        public HeavyResetAndPause() {
            agent.run(TASK);
            agent.run(TASK);
        }

        @Actor
        public void task() {
            verdict = agent.run(TASK);
        }

        @Actor
        public void operator() {
            agent.reset(TASK);
            agent.pause(TASK);
        }

        @Arbiter
        public void next(L_Result result) {
            agent.resume(TASK);
            agent.run(TASK);
            result.r1 = verdict + " " + agent.outputs(TASK).law().counts[0];
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"DELIVERED 1 0", "SKIPPED 0 0"},
            expect = ACCEPTABLE,
            desc = "A job that has started runs to its end")
    public static class HeavyCloseAgainstRun {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private Verdict verdict;

        @Actor
        public void task() {
            verdict = agent.run(TASK);
        }

        @Actor
        public void closer() {
            agent.close();
        }

        @Arbiter
        public void count(L_Result result) {
            agent.close();
            result.r1 = verdicts(verdict, agent);
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"DELIVERED 1 0", "FAIL_SAFE 0 1"},
            expect = ACCEPTABLE,
            desc = "The begun job is delivered, or fails safe")
    public static class HeavyCloseAgainstFinish {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private Verdict verdict;

        public HeavyCloseAgainstFinish() {
            agent.begin(TASK, Long.MAX_VALUE);
        }

        @Actor
        public void task() {
            verdict = agent.finish(TASK);
        }

        @Actor
        public void closer() {
            agent.close();
        }

        @Arbiter
        public void count(L_Result result) {
            agent.close();
            result.r1 = verdicts(verdict, agent);
        }
    }
}
