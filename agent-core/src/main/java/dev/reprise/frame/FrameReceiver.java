package dev.reprise.frame;

import dev.reprise.internal.base.hash.Profile4;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Checks the frames of one task, where they arrive. It allocates nothing, and needs no agent. One thread at a time.
 *
 * <p>Act only on a frame that is {@link Status#ACCEPTED}, and go to a safe state while {@link #isTimedOut} is true. It follows a sender that has started again as Profile 4's checkers do, from the second frame
 * in a row; but only once it is timed out, so that old frames cannot displace a sender that is being heard.
 */
public final class FrameReceiver {
    /** Where a frame's payload starts. */
    public static final int HEADER_BYTES = Profile4.HEADER_BYTES;

    private static final int HALF_THE_COUNTERS = 1 << 15;

    /** How far from the last frame of a sequence that has been left another of it may still be on its way. */
    private static final int STRAYS = 1 << 10;

    /** The longest gap that is believed at once among those counters. */
    private static final int SMALL_GAP = 16;

    private static final int NONE = -1;

    /** What a frame was found to be. Later versions may add reasons to reject one. */
    public enum Status {
        /** It is whole, and newer than the last one that was accepted, or the second of a new sequence. Frames in between may have been lost. */
        ACCEPTED,
        /** Its length or its CRC is wrong. */
        CORRUPT,
        /** It is whole, but of another task. */
        WRONG_ID,
        /** It has the counter of the last one that was accepted. */
        REPEATED,
        /** Its counter is behind that one's, 32,768 or more ahead, or of a sequence that the sender has left. */
        OUT_OF_ORDER
    }

    private final int dataId;
    private final long timeoutNanos;
    private boolean any;
    private int counter;
    private long acceptedAt;

    /** The counter of the last whole frame, if that was out of order. */
    private int candidate = NONE;

    /** The last counter of the sequence that was followed before this one, until this one has passed it. */
    private int abandoned = NONE;

    /** A receiver for the frames with this data id, which is timed out once none has been accepted for so long. */
    public FrameReceiver(int dataId, Duration timeout) {
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("the timeout must be positive, but is " + timeout);
        }
        this.dataId = dataId;
        timeoutNanos = timeout.toNanos();
    }

    /**
     * Checks the bytes from a buffer's position to its limit, and leaves the buffer as it is.
     *
     * @param nanoTime when they arrived, by a monotonic clock such as {@link System#nanoTime()}
     */
    public Status check(ByteBuffer frame, long nanoTime) {
        int length = frame.remaining();
        if (length < HEADER_BYTES
                || number(frame, Profile4.LENGTH, Short.BYTES) != length
                || number(frame, Profile4.CRC, Integer.BYTES) != Profile4.crcOf(frame, frame.position(), length)) {
            return Status.CORRUPT;
        } else if (number(frame, Profile4.DATA_ID, Integer.BYTES) != dataId) {
            return Status.WRONG_ID;
        }
        int next = number(frame, Profile4.COUNTER, Short.BYTES);
        int ahead = distance(counter, next);
        boolean confirmed = candidate != NONE && distance(candidate, next) == 1;

        if (any && ahead == 0) {
            return Status.REPEATED;
        } else if (any && (ahead >= HALF_THE_COUNTERS || (mayBeStray(next) && ahead > SMALL_GAP))) {
            if (!confirmed || !isTimedOut(nanoTime)) {
                candidate = next;
                return Status.OUT_OF_ORDER;
            }
            abandoned = ahead >= HALF_THE_COUNTERS ? counter : NONE;
        } else if (mayBeStray(counter) && !mayBeStray(next)) {
            abandoned = NONE;
        }
        candidate = NONE;
        any = true;
        counter = next;
        acceptedAt = nanoTime;
        return Status.ACCEPTED;
    }

    /** Whether no frame has been accepted within the timeout before this time. It is true until the first is. */
    public boolean isTimedOut(long nanoTime) {
        return !any || nanoTime - acceptedAt > timeoutNanos;
    }

    /** Forgets the last frame, so that the next may have any counter. It saves the wait for a sender that is known to have started again. */
    public void reset() {
        any = false;
        abandoned = NONE;
    }

    private boolean mayBeStray(int some) {
        return abandoned != NONE && distance(abandoned - STRAYS, some) < 2 * STRAYS;
    }

    private static int distance(int from, int to) {
        return (to - from) & 0xffff;
    }

    /** Big-endian, whatever the buffer's order is. */
    private static int number(ByteBuffer frame, int offset, int bytes) {
        int number = 0;
        for (int i = 0; i < bytes; i++) {
            number = number << Byte.SIZE | (frame.get(frame.position() + offset + i) & 0xff);
        }
        return number;
    }
}
