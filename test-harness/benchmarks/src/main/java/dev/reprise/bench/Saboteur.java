package dev.reprise.bench;

import dev.reprise.FaultProfile;
import dev.reprise.Input;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.time.Duration;

/** Two cores that take no time to reach, and a law that goes wrong when it is told to. */
final class Saboteur implements Platform {
    /** How many more steps are spoiled on core 0, after {@link #spared} sound ones. */
    int spoiled;

    int spared;
    double input;

    private int core;

    /** Its acceptance test notices an error one step late. */
    static final class Victim extends Work {
        @Input(min = 0, max = 1)
        double input;

        private final transient Saboteur saboteur;
        private final int steps;
        private int spoiledAt = -1;

        Victim(Saboteur saboteur, int links, int steps) {
            super(links);
            this.saboteur = saboteur;
            this.steps = steps;
        }

        @Override
        public int steps() {
            return steps;
        }

        @Override
        public void step(Tick tick) {
            super.step(tick);
            if (saboteur.core == 0 && saboteur.spoiled > 0 && saboteur.spared-- <= 0) {
                saboteur.spoiled--;
                spoiledAt = spoiledAt < 0 ? tick.step() : spoiledAt;
            }
        }

        @Override
        public boolean accept(Tick tick) {
            return spoiledAt < 0 || tick.step() <= spoiledAt;
        }
    }

    Task.Builder<Victim> task(int links, int steps) {
        return Cases.task("victim", () -> new Victim(this, links, steps)).sense(law -> law.input = input);
    }

    /** With a prior under which no two faults are taken for one, so that core 0 stays in the pool. */
    RecoveryAgent.Builder agent(Task<?> task) {
        Duration micro = Duration.ofNanos(1_000);
        FaultProfile prior = new FaultProfile(Duration.ofHours(1), micro, Duration.ofDays(1), micro, micro, micro);
        return RecoveryAgent.builder()
                .task(task)
                .platform(this)
                .prior(prior, 1e6)
                .diagnosisTime(Duration.ofNanos(20_000));
    }

    void strike(int afterSteps, int steps) {
        spared = afterSteps;
        spoiled = steps;
    }

    @Override
    public int[] cores() {
        return new int[] {0, 1};
    }

    @Override
    public boolean moveTo(int target) {
        core = target;
        return true;
    }
}
