package dev.reprise.internal.runtime;

import dev.reprise.Failure;
import dev.reprise.Task;
import dev.reprise.frame.FrameReceiver;
import dev.reprise.internal.job.TaskStatus;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/** Holds what the callbacks of all processes see to the pair's promises, and to two {@link TaskTwin}s. */
final class PairJudge {
    static final int FRAME_ID = 7;

    final TaskTwin.OfPlanner planner = new TaskTwin.OfPlanner();
    final TaskTwin.OfFollower follower = new TaskTwin.OfFollower();
    final List<TaskTwin> twins = List.of(planner, follower);
    final long[] outputs = new long[2];

    /** Whether the directory has had trouble since it was last whole, so that a successor may find nothing there. */
    boolean fragile;

    boolean everFragile;

    /** The time for which processes have been held up, in which a clock may have been read. */
    long heldUpNanos;

    private final FrameReceiver receiver = new FrameReceiver(FRAME_ID, Duration.ofDays(1));
    private final boolean[] mayForget = new boolean[2];
    private final boolean[] badSensor = new boolean[2];
    private final boolean[] pausedAtStart = new boolean[2];
    private final boolean[] pauseOpen = new boolean[2];
    private SimulatedMachine.Node writer;
    private long serials;
    private TaskTwin.OfPlanner.Plan latched;
    private long oldestPlan;
    private boolean mayBeStale;
    private boolean mustBeStale;
    private long sensedAt;
    private long keptAt = -1;

    /** A process is about to open its devices. */
    void activated(SimulatedMachine.Node node, Agent agent, List<Task<?>> tasks) {
        writer = node;
        for (int task = 0; task < twins.size(); task++) {
            TaskTwin twin = twins.get(task);
            TaskStatus status = agent.dispatcher().status(tasks.get(task));
            mayForget[task] |= fragile;
            long before = twin.keptJob;
            twin.inherited(agent.outputs(tasks.get(task)).job(), status.lastJob() + 1, mayForget[task], everFragile);
            keptAt = task == 0 && twin.keptJob != before ? sensedAt : keptAt;
            boolean paused = status.condition.isPaused();
            TaskTwin.check(paused || !twin.paused || pauseOpen[task] || fragile, "task %d has lost its pause", task);
            TaskTwin.check(
                    !paused || twin.paused || pauseOpen[task] || twin.anyFailure || twin.open != null || fragile,
                    "task %d was paused unasked",
                    task);
            twin.failures = twin.paused && !paused ? 0 : twin.failures;
            twin.paused = paused;
            pauseOpen[task] = false;
        }
        if (fragile) {
            receiver.reset();
        }
    }

    void stoodDown(SimulatedMachine.Node node) {
        acts(node);
        writer = null;
    }

    /** An operator's pause or resume has begun. A fail-safe that was counted before it may be called after. */
    void changing(int task) {
        pausedAtStart[task] = false;
        pauseOpen[task] = true;
        twins.get(task).failures = twins.get(task).paused ? -1 : twins.get(task).failures;
    }

    void changed(int task, boolean paused) {
        pauseOpen[task] = false;
        twins.get(task).paused = paused;
    }

    /** The application is about to call {@code run}. */
    void running(int task) {
        TaskTwin twin = twins.get(task);
        pausedAtStart[task] = !pauseOpen[task] && twin.paused;
        if (task == 1) {
            latched = null;
            oldestPlan = planner.keptJob;
            mayBeStale = planner.mayBeWithdrawn();
            mustBeStale = planner.isWithdrawn();
        }
    }

    /** A call has returned in the active process, which may have paused the task for its failures. */
    void ran(int task, boolean paused) {
        TaskTwin twin = twins.get(task);
        TaskTwin.check(
                paused || pauseOpen[task] || twin.failures < TaskTwin.PAUSE_AFTER,
                "task %d goes on after %d failures",
                task,
                twin.failures);
        twin.paused |= paused && !pauseOpen[task];
    }

    void copied(PairLaws.Planner from) {
        TaskTwin.check(from.job >= oldestPlan, "the link gave job %d after %d", from.job, oldestPlan);
        TaskTwin.check(!mustBeStale || from.job > oldestPlan, "the link gave job %d after a reset", from.job);
        if (from.job > planner.keptJob) {
            planner.kept(from.job);
            keptAt = sensedAt;
        }
        latched = planner.plans.get(from.job);
        TaskTwin.check(latched.metres() == from.digest, "the link gave other outputs than job %d's", from.job);
    }

    /** Returns the number of this sense. */
    long sensing(SimulatedMachine.Node node, int task, long job, long found, long bits, long now) {
        acts(node);
        TaskTwin.check(!pausedAtStart[task], "task %d has a job while it is paused", task);
        twins.get(task).sensing(new TaskTwin.Sensed(job, ++serials, bits), found, mayForget[task]);
        if (task == 1) {
            follower.latched.put(serials, latched);
        } else {
            sensedAt = now;
        }
        return serials;
    }

    void sensed(int task, double sensor) {
        badSensor[task] = Double.isNaN(sensor);
    }

    void delivered(SimulatedMachine.Node node, int task, long job, long digest) {
        acts(node);
        TaskTwin.check(!badSensor[task], "job %d ran on a bad input", job);
        twins.get(task).delivered(job, digest);
        mayForget[task] = false;
        outputs[task]++;
    }

    /** The planner's job was told this much time since the last. */
    void timed(long elapsedNanos, long periodNanos) {
        TaskTwin.check(
                keptAt < 0
                        || elapsedNanos <= Math.max(periodNanos, sensedAt - keptAt + heldUpNanos + 1_000_000)
                        || keptAt == sensedAt,
                "%d ns for a gap of %d",
                elapsedNanos,
                sensedAt - keptAt);
        keptAt = sensedAt;
    }

    void transmitted(ByteBuffer frame) {
        TaskTwin.check(receiver.check(frame, 0) == FrameReceiver.Status.ACCEPTED, "a frame was rejected");
    }

    void failedSafe(SimulatedMachine.Node node, int task, Failure failure) {
        acts(node);
        Failure.Cause cause = failure.cause();
        twins.get(task).anyFailure = true;
        boolean explained = switch (cause) {
            case SENSOR -> badSensor[task] && failure.exception() == null;
            case STALE -> mayBeStale || planner.mayBeWithdrawn();
            case INTERNAL, MEMORY, SHAPE, SOFTWARE, OUTPUT -> false;
            case ACTUATOR -> failure.exception() == null;
            default -> true;
        };
        if (!explained) {
            throw new AssertionError("task " + task + " failed safe: " + failure, failure.exception());
        } else if (failure.job() >= 0 && cause != Failure.Cause.ACTUATOR) {
            twins.get(task).failed(failure.job());
        }
    }

    private void acts(SimulatedMachine.Node node) {
        TaskTwin.check(node == writer, "a second process has called a callback");
    }
}
