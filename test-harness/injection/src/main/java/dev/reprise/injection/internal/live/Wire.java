package dev.reprise.injection.internal.live;

import dev.reprise.Failure;
import dev.reprise.Tick;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * The mapped file through which the struck processes tell the judge of each job. A job's number chooses its slot, so the sender keeps no
 * count that a flip could spoil for good. Each mark is that number plus one, and is written after what it vouches for. Any thread.
 *
 * <pre>slot   | sensed | its time | its elapsed time | failed | the cause | sent | when | the outputs, or the frame |</pre>
 */
final class Wire {
    /** Words that are about no one job. */
    enum Word {
        /** The jobs below this number run back to back, and the others at their period. */
        HURRY_UNTIL,
        /** Not 0 while {@code sense} runs. */
        SENSING,
        RECOVERIES,
        /** How often a constant has been put back; and not 0 once a core has been taken out. */
        REPAIRS,
        CONDEMNED,
        /** The id of the process that last became active, that last finished starting, and that last lost its task's thread. */
        ACTIVE,
        READY,
        LOST_THREAD,
        /** For a {@link BrakePair}: not 0 once the stop has begun; and the bits of what the two sensors read now. */
        BRAKING,
        WHEEL_SPEED,
        VEHICLE_SPEED
    }

    private static final int SENSED = 0;
    private static final int TIME = 8;
    private static final int ELAPSED = 16;
    private static final int FAILED = 24;
    private static final int CAUSE = 32;
    private static final int SENT = 40;
    private static final int WHEN = 48;
    private static final int CONTENTS = 56;

    private static final int LINE_BYTES = 64;
    private static final int FIRST_SLOT = LINE_BYTES * Word.values().length;

    /** Under half of a frame's counters, so that a receiver rejects a frame that a slot has kept from its last use. */
    private static final int MOST_SLOTS = 1 << 14;

    private static final int MOST_BYTES = 1 << 26;
    private static final Failure.Cause[] CAUSES = Failure.Cause.values();
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    final int slots;
    private final ByteBuffer bytes;
    private final int contentBytes;
    private final int slotBytes;

    /** @param contentBytes of one job's outputs, or of its frame */
    Wire(Path file, int contentBytes) throws IOException {
        this.contentBytes = contentBytes;
        slotBytes = (CONTENTS + contentBytes + LINE_BYTES - 1) / LINE_BYTES * LINE_BYTES;
        slots = Math.min(MOST_SLOTS, Integer.highestOneBit(Math.max(256, MOST_BYTES / slotBytes)));
        try (FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            bytes = channel.map(FileChannel.MapMode.READ_WRITE, 0, FIRST_SLOT + (long) slots * slotBytes)
                    .order(ByteOrder.nativeOrder());
        }
    }

    long get(Word word) {
        return read(LINE_BYTES * word.ordinal());
    }

    void set(Word word, long value) {
        WORD.setRelease(bytes, LINE_BYTES * word.ordinal(), value);
    }

    void sensed(Tick tick) {
        int slot = slotOf(tick.job());
        bytes.putLong(slot + TIME, tick.timeNanos()).putLong(slot + ELAPSED, tick.elapsedNanos());
        WORD.setRelease(bytes, slot + SENSED, tick.job() + 1);
    }

    /** @param job -1 for a pause or closing, which ends no job and is not told of */
    void failed(long job, Failure.Cause cause) {
        if (job >= 0) {
            bytes.putLong(slotOf(job) + CAUSE, cause.ordinal());
            WORD.setRelease(bytes, slotOf(job) + FAILED, job + 1);
        }
    }

    void send(long job, long[] outputs) {
        int slot = slotOf(job);
        for (int i = 0; i < outputs.length; i++) {
            bytes.putLong(slot + CONTENTS + Long.BYTES * i, outputs[i]);
        }
        sent(job);
    }

    void send(long job, ByteBuffer frame) {
        bytes.put(slotOf(job) + CONTENTS, frame, 0, contentBytes);
        sent(job);
    }

    boolean wasSensed(long job) {
        return read(slotOf(job) + SENSED) == job + 1;
    }

    boolean wasSent(long job) {
        return read(slotOf(job) + SENT) == job + 1;
    }

    /** Why its fail-safe was called, if it was. */
    Failure.@Nullable Cause failure(long job) {
        return read(slotOf(job) + FAILED) == job + 1
                ? CAUSES[Math.floorMod(read(slotOf(job) + CAUSE), CAUSES.length)]
                : null;
    }

    Tick tick(long job, int step) {
        record Told(long job, int step, long timeNanos, long elapsedNanos) implements Tick {}
        return new Told(job, step, read(slotOf(job) + TIME), read(slotOf(job) + ELAPSED));
    }

    /** By the machine's monotonic clock, as the sender read it. */
    long sentAt(long job) {
        return read(slotOf(job) + WHEN);
    }

    ByteBuffer contents(long job) {
        return bytes.slice(slotOf(job) + CONTENTS, contentBytes).order(ByteOrder.nativeOrder());
    }

    private void sent(long job) {
        bytes.putLong(slotOf(job) + WHEN, System.nanoTime());
        WORD.setRelease(bytes, slotOf(job) + SENT, job + 1);
    }

    private int slotOf(long job) {
        return FIRST_SLOT + (int) (job & slots - 1) * slotBytes;
    }

    private long read(int at) {
        return (long) WORD.getAcquire(bytes, at);
    }
}
