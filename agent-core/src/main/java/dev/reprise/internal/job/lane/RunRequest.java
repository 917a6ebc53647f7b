package dev.reprise.internal.job.lane;

import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.ReplicaSlot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One replica's work for a worker, and the reply to it. From an order until its reply, all of this is the worker's.
 *
 * <p>Each cache line that passes between two cores costs as much as the rest of a job's overhead. So a reply is one row, which has a short
 * image in it, and no field here is written in a usual job.
 *
 * <pre>| padding | turn | seal | length | a short image | padding |</pre>
 */
final class RunRequest extends Padded {

    /** Two cache lines, since they are fetched in pairs. */
    static final int PADDING = 16;

    static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int TURN = PADDING;
    private static final int SEAL = TURN + 1;
    private static final int LENGTH = TURN + 2;
    private static final int IMAGE = TURN + 3;
    private static final int SHORT_WORDS = 64;

    final ReplicaSlot slot;
    final JobInputs inputs;
    final long hangNanos;

    /** Whether the replica's last result has become the verified state. */
    boolean commitFirst;

    /** Whether the worker shares its core with the task's thread, and so must not spin. */
    boolean sharesCore;

    /** How the last run ended. */
    long end;

    private final long[] reply = new long[IMAGE + SHORT_WORDS + PADDING];

    RunRequest(ReplicaSlot slot, JobInputs inputs, long hangNanos) {
        this.slot = slot;
        this.inputs = inputs;
        this.hangNanos = hangNanos;
    }

    /** Runs the job whose inputs are in a row. The worker. */
    void run(long[] order, int at, int core) {
        long how;
        try {
            if (commitFirst) {
                slot.commit();
            }
            inputs.readFrom(order, at);
            how = inputs.isSound() ? slot.runLent(core, inputs) : WorkerLane.DECLINED;
        } catch (Throwable e) {
            how = WorkerLane.DECLINED;
        }
        if (end != how) {
            end = how;
        }
    }

    /** Gives the replica back. The worker. */
    void reply(long turn, boolean onCore) {
        if (!onCore) {
            end = WorkerLane.DECLINED;
        }
        Image image = slot.image();
        if (image.length <= SHORT_WORDS) {
            System.arraycopy(image.words, 0, reply, IMAGE, image.length);
        }
        reply[SEAL] = image.sealed;
        reply[LENGTH] = image.length;
        WORDS.setRelease(reply, TURN, turn);
    }

    /** Any thread. */
    boolean hasReplied(long turn) {
        return (long) WORDS.getAcquire(reply, TURN) == turn;
    }

    /** After the reply to a completed run: its image, in {@code copy} if it is short. */
    Image result(Image copy) {
        long length = reply[LENGTH];
        if (length < 0 || length > SHORT_WORDS) {
            return slot.image();
        }
        copy.length = 0;
        copy.extend((int) length);
        System.arraycopy(reply, IMAGE, copy.words, 0, (int) length);
        copy.sealed = reply[SEAL];
        return copy;
    }

    /** An image that {@link #result} never has to grow. */
    static Image newCopy(Image like) {
        return new Image(like.dictionary, like.head, SHORT_WORDS);
    }
}
