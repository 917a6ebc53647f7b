package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Output;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.Verdict;
import dev.reprise.internal.agent.Agent;
import dev.reprise.internal.agent.Assembly;
import dev.reprise.internal.agent.Equipment;
import dev.reprise.internal.selftest.NativeUnits;
import java.time.Duration;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Requests against a running job, on a whole agent. Any outcome that is not listed fails. */
public final class AgentRaces {
    private static final Task<Counter> TASK =
            Task.of("counter", Counter::new).period(Duration.ofSeconds(10)).build();
    private static final Assembly BUILDER =
            new Assembly(RecoveryAgent.builder().task(TASK).testPeriod(Duration.ofDays(1)));
    private static final Equipment EQUIPMENT = BUILDER.commission(new NativeUnits(), Task::factory);

    private AgentRaces() {}

    static final class Counter implements ControlLaw {
        @Output
        long count;

        @Override
        public void step(Tick tick) {
            count++;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"DELIVERED 1", "DELIVERED 2", "SKIPPED 1"},
            expect = ACCEPTABLE,
            desc = "Each request takes effect between jobs, and none is lost")
    public static class HeavyResetAndPause {
        private final Agent agent = BUILDER.assemble(EQUIPMENT);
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
            result.r1 = verdict + " " + agent.outputs(TASK).law().count;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"1, 0", "0, 1"},
            expect = ACCEPTABLE,
            desc = "The begun job is delivered, or fails safe")
    public static class HeavyClose {
        private final Agent agent = BUILDER.assemble(EQUIPMENT);

        public HeavyClose() {
            agent.begin(TASK, Long.MAX_VALUE);
        }

        @Actor
        public void task() {
            agent.finish(TASK);
        }

        @Actor
        public void closer() {
            agent.close();
        }

        @Arbiter
        public void count(II_Result result) {
            agent.close();
            Health.TaskHealth health = agent.health().task("counter");
            result.r1 = (int) health.delivered();
            result.r2 = (int) health.failSafes();
        }
    }
}
