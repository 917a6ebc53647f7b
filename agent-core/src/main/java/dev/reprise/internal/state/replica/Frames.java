package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.hash.Profile4;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Puts a job's frame together from the bytes of one run and the CRC of a run on another core. Nothing here computes a CRC, so no fault of
 * the task's thread can make a wrong frame look right. The task's thread.
 */
public final class Frames {
    /** For each core its first run of a job, and its latest few. */
    private static final int KEPT = 4;

    /** As many as a pool has. */
    private static final int MOST_CORES = 8;

    /** The most by which one gap advances the counter. Half of its range would look to a receiver like a step back. */
    private static final int MOST_GAP = 1 << 14;

    private final ByteBuffer frame;
    private final ByteBuffer view;
    private final CoreRuns[] byCore = new CoreRuns[MOST_CORES];
    private long expectedSeal;

    // The job of the last frame, or -1; and its counter.
    private long lastJob = -1;
    private int lastCounter = -1;

    /** The completed runs of the present job on one core. */
    private static final class CoreRuns {
        final long[] seals = new long[KEPT];
        final int[] crcs = new int[KEPT];
        int runs;

        /** It wipes them, so that a miscounted loop finds none either. */
        void forget() {
            Arrays.fill(seals, 0);
            Arrays.fill(crcs, 0);
            runs = 0;
        }
    }

    Frames(Payload payload) {
        frame = ByteBuffer.allocate(Profile4.HEADER_BYTES + payload.bytes());
        view = frame.asReadOnlyBuffer();
        Arrays.setAll(byCore, core -> new CoreRuns());
    }

    /** The counter that a job's frame has: one more for each job since the last frame, but never so much more that a receiver would reject it. */
    public int counterOf(long job) {
        return lastJob < 0 ? (int) job : lastCounter + (int) Math.min(job - lastJob, MOST_GAP);
    }

    /** A job's frame is to be sent, or was by another process. */
    public void sent(long job, int counter) {
        lastJob = job;
        lastCounter = counter;
    }

    /** Starts on a job. */
    public void open() {
        for (CoreRuns other : byCore) {
            if (other.runs != 0) {
                other.forget();
            }
        }
    }

    /** A slot's run of the present job has completed. */
    public void ran(ReplicaSlot slot) {
        Framer run = requireNonNull(slot.framer);
        CoreRuns other = byCore[run.core];
        int place = other.runs == 0 ? 0 : 1 + other.runs % (KEPT - 1);
        other.seals[place] = run.seal;
        other.crcs[place] = run.crc;
        other.runs++;
    }

    /** A slot's last result has taken another form, and so another seal. */
    void resealed(ReplicaSlot slot) {
        requireNonNull(slot.framer).seal = slot.image().sealed;
        ran(slot);
    }

    /** Makes the frame of a slot's result. False if no other core gave that result. */
    public boolean compose(ReplicaSlot slot) {
        Framer source = requireNonNull(slot.framer);
        byCore[source.core].forget();
        for (CoreRuns other : byCore) {
            for (int place = 0; place < KEPT && other.runs != 0; place++) {
                if (other.seals[place] == source.seal) {
                    System.arraycopy(source.frame.array(), 0, frame.array(), 0, frame.capacity());
                    frame.putInt(Profile4.CRC, other.crcs[place]);
                    expectedSeal = source.seal + 2 * (source.seal - other.seals[place]);
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * The seal that both cores gave the state behind the last frame. If a fault has passed off two results as one, it is neither's, so no
     * sound core goes on from there.
     */
    public long expectedSeal() {
        return expectedSeal;
    }

    /** The last frame, read-only. */
    public ByteBuffer frame() {
        return view.clear().order(ByteOrder.BIG_ENDIAN);
    }
}
