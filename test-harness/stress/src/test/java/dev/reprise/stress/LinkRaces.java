package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Outputs;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A producer against its consumer, each on its own thread of a whole agent. Any outcome that is not listed fails. */
public final class LinkRaces {
    private static final Task<Counter> PRODUCER =
            Task.of("producer", Counter::new).period(Duration.ofSeconds(10)).build();
    private static final Task<Follower> CONSUMER = Task.of("consumer", Follower::new)
            .period(Duration.ofSeconds(10))
            .inputFrom(PRODUCER, Duration.ofHours(1), (from, to) -> {
                to.first = from.counts[0];
                to.last = from.counts[from.counts.length - 1];
                to.boxed = from.box.count;
            })
            .build();
    private static final Assembly ASSEMBLY =
            new Assembly(RecoveryAgent.builder().task(PRODUCER).task(CONSUMER).testPeriod(Duration.ofDays(1)));
    private static final Preparation PREPARATION = ASSEMBLY.commission(new NativeUnits(), Task::factory);

    private LinkRaces() {}

    static final class Box {
        long count;
    }

    /** Every output is the count. They span several cache lines, and one is in an object. */
    static final class Counter implements ControlLaw {
        @Output
        final long[] counts = new long[40];

        @Output
        final Box box = new Box();

        @Override
        public void step(Tick tick) {
            Arrays.fill(counts, ++box.count);
        }
    }

    static final class Follower implements ControlLaw {
        @Input
        long first;

        @Input
        long last;

        @Input
        long boxed;

        @Output
        long count;

        /** Whether it has ever been fed parts of two jobs, or an older job than before. */
        @Output
        boolean misled;

        @Override
        public void step(Tick tick) {
            misled |= first != last || first != boxed || first < count;
            count = first;
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "0 false", expect = ACCEPTABLE, desc = "Each job is fed, with all of one job and in order")
    public static class HeavyLinkIsNeverTorn {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);

        public HeavyLinkIsNeverTorn() {
            agent.run(PRODUCER);
        }

        @Actor
        public void producer() {
            IntStream.range(0, 30).forEach(job -> agent.run(PRODUCER));
        }

        @Actor
        public void consumer() {
            IntStream.range(0, 30).forEach(job -> agent.run(CONSUMER));
        }

        @Arbiter
        public void fed(L_Result result) {
            result.r1 = agent.health().task("consumer").failSafes() + " "
                    + agent.outputs(CONSUMER).law().misled;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"0", "1"},
            expect = ACCEPTABLE,
            desc = "Stale, or fed from after the reset; never the count of 2 from before it")
    public static class HeavyResetWithdrawsOutputs {
        private final Agent agent = ASSEMBLY.assemble(PREPARATION);
        private final Outputs<Follower> fed = agent.outputs(CONSUMER);

        public HeavyResetWithdrawsOutputs() {
            agent.run(PRODUCER);
            agent.run(PRODUCER);
            agent.reset(PRODUCER);
        }

        @Actor
        public void producer() {
            agent.run(PRODUCER);
        }

        @Actor
        public void consumer(L_Result result) {
            long greatest = 0;
            for (int job = 0; job < 20; job++) {
                agent.run(CONSUMER);
                fed.refresh();
                greatest = Math.max(greatest, fed.law().count);
            }
            result.r1 = greatest;
        }
    }
}
