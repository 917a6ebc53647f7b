package dev.reprise.frame;

import dev.reprise.internal.base.hash.Profile4;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Checks the frames of one task, where they arrive. It allocates nothing, and needs no agent. One thread at a time.
 *
 * <p>Act only on a frame that is {@link Status#ACCEPTED}, and go to a safe state while {@link #isTimedOut} is true. A frame that is
 * rejected changes nothing here.
 */
public final class FrameReceiver {
    /** Where a frame's payload starts. */
    public static final int HEADER_BYTES = Profile4.HEADER_BYTES;

    private static final int HALF_THE_COUNTERS = 1 << 15;

    /** What a frame was found to be. Later versions may add reasons to reject one. */
    public enum Status {
        /** It is whole, and newer than the last one that was accepted. Frames in between may have been lost. */
        ACCEPTED,
        /** Its length or its CRC is wrong. */
        CORRUPT,
        /** It is whole, but of another task. */
        WRONG_ID,
        /** It has the counter of the last one that was accepted. */
        REPEATED,
        /** Its counter is behind that one's, or 32,768 or more ahead. */
        OUT_OF_ORDER
    }

    private final int dataId;
    private final long timeoutNanos;
    private boolean any;
    private int counter;
    private long acceptedAt;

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
        int ahead = (next - counter) & 0xffff;
        if (any && (ahead == 0 || ahead >= HALF_THE_COUNTERS)) {
            return ahead == 0 ? Status.REPEATED : Status.OUT_OF_ORDER;
        }
        any = true;
        counter = next;
        acceptedAt = nanoTime;
        return Status.ACCEPTED;
    }

    /** Whether no frame has been accepted within the timeout before this time. It is true until the first is. */
    public boolean isTimedOut(long nanoTime) {
        return !any || nanoTime - acceptedAt > timeoutNanos;
    }

    /** Forgets the last frame, so that the next may have any counter. Call it when the sender has started again. */
    public void reset() {
        any = false;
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
