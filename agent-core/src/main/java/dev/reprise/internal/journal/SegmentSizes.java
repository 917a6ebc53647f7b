package dev.reprise.internal.journal;

import dev.reprise.internal.base.text.Sizes;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Type;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How a journal's limit is shared out. No segment takes more than half of it, files and spare header included, so that the newest
 * incident and the segment that is being written always fit. A segment's <i>opening</i> is what comes before its first job.
 *
 * @param overheadBytes what a segment costs beyond its frames
 */
record SegmentSizes(long limitBytes, long overheadBytes) {
    private static final int MIB = 1 << 20;

    /** For the estimates, and the directories themselves. */
    private static final int SMALL_FILES_BYTES = 32 << 10;

    /** Jobs still come between asking for a snapshot and getting it. */
    private static final int OVERRUN_BYTES = 128 << 10;

    private static final int LEAST_JOBS = 8;

    /** @throws IllegalArgumentException with the least limit, if this one is less */
    static SegmentSizes of(RunHeader run, long limitBytes) {
        long header = frameBytes(run.write().length());
        long opening = header + definitionBytes(run);
        long job = 0;
        for (TaskHeader task : run.tasks()) {
            opening += frameBytes(Math.max(task.initialImage().length, Recorder.usualWords(task)));
            job = Math.max(
                    job,
                    frameBytes(JobRecord.FIXED_WORDS
                            + task.inputs().size()
                            + task.outputs().size()
                            + 2 * task.links().size()));
        }
        SegmentSizes sizes = new SegmentSizes(limitBytes, header + QueueFile.MOST_EXTRA_BYTES + SMALL_FILES_BYTES);
        long least = 2 * (sizes.overheadBytes + opening + Math.max(opening / 2, LEAST_JOBS * job));
        if (limitBytes < least) {
            throw new IllegalArgumentException("journal-limit is " + Sizes.format(limitBytes)
                    + ", but each segment of this journal begins with " + Sizes.format(opening)
                    + " of header and state; set it to at least " + (least + MIB - 1) / MIB + "MiB");
        }
        return sizes;
    }

    /** The most that a segment's frames may take. */
    long mostBytes() {
        return limitBytes / 2 - overheadBytes;
    }

    /** When a segment should end. It takes a few times its opening, so that a large law's are not all opening. */
    long fullBytes(long openingBytes) {
        // Just under a whole number of Chronicle's blocks, so that little of the last is wasted.
        long blocks = Math.max(1, Math.min(16, limitBytes / 64 / QueueFile.BLOCK_BYTES));
        long wanted = Math.max(
                blocks * QueueFile.BLOCK_BYTES - OVERRUN_BYTES,
                Math.min(4 * openingBytes, openingBytes + limitBytes / 8));
        return Math.min(wanted, (openingBytes + mostBytes()) / 2);
    }

    /** How much to make room for, when a segment's frames are to take this much. */
    long reserveFor(long bytes) {
        return Math.min(mostBytes(), bytes + Math.max(OVERRUN_BYTES, bytes / 8));
    }

    /** What is left for all the others, when a segment's frames take this much. */
    long othersBytes(long bytes) {
        return limitBytes - overheadBytes - bytes;
    }

    private static long definitionBytes(RunHeader run) {
        long[] bytes = {0};
        Definitions definitions = new Definitions(run, (words, length) -> {
            bytes[0] += frameBytes(length);
            return true;
        });
        definitions.restart();
        for (int task = 0; task < run.tasks().size(); task++) {
            TaskHeader header = run.tasks().get(task);
            Records records = Records.of(header.imageOf(header.initialImage()));
            long[] needs = LongStream.concat(
                            LongStream.of(RecordType.NEEDS.about(task)),
                            IntStream.range(0, records.count())
                                    .filter(record -> records.type(record).equals(Type.CONSTANT))
                                    .mapToLong(record -> records.words()[records.start(record) + 1]))
                    .toArray();
            definitions.writeConstants(needs, needs.length);
        }
        return bytes[0];
    }

    private static long frameBytes(int words) {
        return Frame.OVERHEAD_BYTES + (long) Long.BYTES * words;
    }
}
