package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Jobs that lose their core in the middle of each step, in virtual time. */
class PreemptionTest {
    private static final long STEP_NANOS = 100_000;

    static final class Machine implements Platform {
        long now;
        long own;
        long preemptedNanos;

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
            return ++now;
        }

        @Override
        public long threadNanos() {
            return own;
        }
    }

    static final class Busy implements ControlLaw {
        @Output
        long count;

        private final transient Machine machine;

        Busy(Machine machine) {
            this.machine = machine;
        }

        @Override
        public void step(Tick tick) {
            machine.own += STEP_NANOS;
            machine.now += STEP_NANOS + machine.preemptedNanos;
            count++;
        }
    }

    /** The mean time between transient faults, which grows with the time that the core is known to have run with none. */
    private static double intervalAfterJobs(long preemptedNanos) {
        Machine machine = new Machine();
        Task<Busy> task = Task.of("busy", () -> new Busy(machine))
                .period(Duration.ofSeconds(1))
                .build();
        try (Agent agent = Stage.assemble(new AgentBuilder()
                .platform(machine)
                .task(task)
                .prior(FaultProfile.DEFAULT.withTransientInterval(Duration.ofMillis(1)), 1))) {
            machine.preemptedNanos = preemptedNanos;
            for (int job = 0; job < 200; job++) {
                agent.run(task);
            }
            machine.now += 10_000_000_000L;
            agent.idle(machine.now);
            return (double)
                    agent.health().core(0).estimates().transientInterval().toNanos();
        }
    }

    @Test
    void theTimeForWhichAJobIsPreemptedIsNotItsCoresExposure() {
        double undisturbed = intervalAfterJobs(0);

        assertThat(undisturbed).isGreaterThan(10e6);
        assertThat(intervalAfterJobs(20 * STEP_NANOS)).isCloseTo(undisturbed, withinPercentage(2));
    }
}
