package dev.reprise.internal.runtime;

import dev.reprise.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One task as it would run in a process that never dies, with no protection. It is told what each callback saw. Where a death leaves a job's
 * fate open, it takes the successor's word among the fates that are possible.
 */
abstract class TaskTwin {
    static final int RESET_AFTER = 3;
    static final int PAUSE_AFTER = 5;

    long keptJob = -1;
    long digest;
    boolean paused;
    boolean resetAsked;

    /** The failed jobs in a row, as far as they were seen; and whether any fail-safe has been since the last resume. */
    int failures;

    boolean anyFailure;

    /** The job that has sensed, while it is not known whether that has lasted. */
    Sensed open;

    private long lastVerdict = -1;
    private long resetJob = -1;
    private long lastSerial;
    private long lastSensed = -1;

    record Sensed(long job, long serial, long bits) {}

    /** Writes the inputs, as the callbacks did. */
    abstract void sense(Sensed sensed);

    /** Runs the law, and returns its digest. */
    abstract long step(long job);

    abstract void renewState();

    abstract void renewInputs();

    abstract void forgetEvents();

    /** @param found the number of the latest sense that the callbacks' instance showed */
    void sensing(Sensed sensed, long found, boolean mayForget) {
        if (found == 0 && lastSerial != 0 && mayForget) {
            renewInputs();
            lastSerial = 0;
        }
        if (open != null && found == open.serial) {
            settle();
        }
        check(found == lastSerial, "it has the inputs of sense %d, and not %d", found, lastSerial);
        if (resetAsked || sensed.job - 1 - Math.max(keptJob, resetJob) >= RESET_AFTER) {
            reset(sensed.job - 1);
        }
        if (resetAsked) {
            forgetEvents();
        }
        resetAsked = false;
        open = sensed;
    }

    /** The open job's inputs must last, since it has gone on from them. */
    void settle() {
        if (open != null) {
            sense(open);
            lastSerial = open.serial;
            lastSensed = open.job;
            open = null;
        }
    }

    /** The job that sensed last has become part of the state, if that was not known. */
    void kept(long job) {
        settle();
        if (job != keptJob) {
            check(job == lastSensed, "job %d was kept, but %d sensed last", job, lastSensed);
            digest = step(job);
            keptJob = job;
            failures = 0;
        }
    }

    void delivered(long job, long given) {
        verdict(job);
        kept(job);
        check(given == digest, "job %d gave %d, and the twin %d", job, given, digest);
    }

    void failed(long job) {
        verdict(job);
        failures++;
    }

    /** @param kept the successor's last output, or -1. New files do not have the outputs from before a reset */
    void inherited(long kept, long nextJob, boolean mayForget, boolean everMoved) {
        if (mayForget && kept < 0) {
            reset(nextJob - 1);
            keptJob = -1;
            failures = 0;
            lastVerdict = Math.min(lastVerdict, nextJob - 1);
        } else if (kept != keptJob && !(kept < 0 && everMoved && mayBeWithdrawn())) {
            check(kept > keptJob, "it has gone back from job %d to %d", keptJob, kept);
            kept(kept);
        }
    }

    /** Whether a link may find its outputs withdrawn. */
    boolean mayBeWithdrawn() {
        return resetAsked
                || keptJob <= resetJob
                || Math.max(lastVerdict, open == null ? lastSensed : open.job) - keptJob >= RESET_AFTER;
    }

    boolean isWithdrawn() {
        return resetAsked;
    }

    static void check(boolean holds, String format, Object... values) {
        if (!holds) {
            throw new AssertionError(format.formatted(values));
        }
    }

    private void reset(long afterJob) {
        renewState();
        resetJob = afterJob;
    }

    private void verdict(long job) {
        check(job > lastVerdict, "job %d has a verdict after job %d had one", job, lastVerdict);
        lastVerdict = job;
    }

    static final class OfPlanner extends TaskTwin {
        /** The outputs of each job that was kept. */
        final Map<Long, Plan> plans = new HashMap<>();

        private final List<Long> commands = new ArrayList<>();
        private final List<Long> batch = new ArrayList<>();
        private boolean pressed;
        private PairLaws.Planner port;
        private PairLaws.Planner first;
        private PairLaws.Planner law;

        record Plan(PairLaws.Pose pose, long id, long metres, long limit) {}

        OfPlanner() {
            renewInputs();
            renewState();
        }

        @Override
        void sense(Sensed sensed) {
            port.batch.clear();
            port.sense(sensed.serial, sensed.bits);
            pressed |= port.pressed;
            port.command.ifPresent(commands::add);
            batch.addAll(port.batch);
        }

        @Override
        long step(long job) {
            if (law == null) {
                law = newLaw();
                law.following = first.goal;
                law.driving = first.route;
                law.tuned = first.gains;
            }
            law.serial = port.serial;
            law.dice = port.dice;
            law.goal = port.goal;
            law.route = port.route;
            law.gains = port.gains;
            law.pressed = pressed;
            law.command = commands.isEmpty() ? Optional.empty() : Optional.of(commands.remove(0));
            law.batch = List.copyOf(batch);
            pressed = false;
            batch.clear();
            law.step(Tick.of(job, 0, Duration.ofMillis(1)));
            plans.put(job, new Plan(law.pose, law.pose.id, law.pose.metres, law.limits[0]));
            return law.digest;
        }

        @Override
        void renewState() {
            law = null;
        }

        @Override
        void renewInputs() {
            first = newLaw();
            port = newLaw();
            port.goal = first.goal;
            port.route = first.route;
            port.gains = first.gains;
            forgetEvents();
        }

        @Override
        void forgetEvents() {
            pressed = false;
            commands.clear();
            batch.clear();
        }

        private static PairLaws.Planner newLaw() {
            return new PairLaws.Planner(() -> 0, 1);
        }
    }

    static final class OfFollower extends TaskTwin {
        /** What the link gave each sense, if anything. */
        final Map<Long, OfPlanner.Plan> latched = new HashMap<>();

        private final Map<PairLaws.Pose, PairLaws.Pose> copies = new IdentityHashMap<>();
        private final long[] limits = new long[2];
        private PairLaws.Follower port = new PairLaws.Follower(() -> 0);
        private PairLaws.Follower law = new PairLaws.Follower(() -> 0);

        @Override
        void sense(Sensed sensed) {
            OfPlanner.Plan plan = latched.get(sensed.serial);
            if (plan != null) {
                PairLaws.Pose copy = copies.computeIfAbsent(plan.pose, pose -> new PairLaws.Pose());
                copy.id = plan.id;
                copy.metres = plan.metres;
                limits[0] = plan.limit;
                port.copy(copy, limits, sensed.bits);
            }
            port.sense(sensed.serial, sensed.bits);
        }

        @Override
        long step(long job) {
            law.serial = port.serial;
            law.newestPose = port.newestPose;
            law.pose = port.pose;
            law.limits = port.limits;
            law.step(Tick.of(job, 0, Duration.ofMillis(1)));
            return law.digest;
        }

        @Override
        void renewState() {
            law = new PairLaws.Follower(() -> 0);
        }

        @Override
        void renewInputs() {
            port = new PairLaws.Follower(() -> 0);
        }

        @Override
        void forgetEvents() {}
    }
}
