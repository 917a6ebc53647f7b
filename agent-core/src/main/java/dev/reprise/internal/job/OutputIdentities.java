package dev.reprise.internal.job;

import dev.reprise.internal.base.hash.SealedRow;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;

/**
 * Tells a consumer which objects among a producer's outputs it has had before, however many of the producer's jobs it has missed. Only
 * those may be written over: the consumer's law may have kept an object that the producer has since replaced. One thread at a time.
 */
final class OutputIdentities {
    /** The births of the objects that were shown last. */
    private final SealedRow shown;

    /** Their records by birth. It is made only when an object has changed its place, and used at once. */
    private final Long2LongHashMap places;

    private int[] origins;

    OutputIdentities(int objects) {
        shown = new SealedRow(objects);
        shown.seal();
        places = new Long2LongHashMap(Math.max(8, 2 * objects), 0.65f, -1);
        origins = new int[objects];
    }

    /** For each object of a row, its record among those that were shown last, or -1. The array may be longer. */
    int[] originsOf(OutputRow row) {
        int count = row.births();
        int known = shown.mend() ? shown.length() : 0;
        origins = origins.length < count ? new int[2 * count] : origins;
        boolean indexed = false;
        for (int record = 0; record < count; record++) {
            long birth = row.birth(record);
            boolean stayed = record < known && shown.words[record] == birth;
            if (!stayed && !indexed) {
                index(known);
                indexed = true;
            }
            origins[record] = stayed ? record : (int) places.get(birth);
        }
        return origins;
    }

    /** The consumer's copies are now those of this row. */
    void shown(OutputRow row) {
        long[] births = shown.open(row.births());
        for (int record = 0; record < shown.length(); record++) {
            births[record] = row.birth(record);
        }
        shown.seal();
    }

    /** The birth of an object that was shown last. */
    long birthOf(int record) {
        return shown.words[record];
    }

    /** The inverse, or -1. */
    int recordOf(long birth) {
        return IntStream.range(0, shown.length())
                .filter(record -> birthOf(record) == birth)
                .findFirst()
                .orElse(-1);
    }

    private void index(int known) {
        places.clear();
        for (int record = 0; record < known; record++) {
            places.put(shown.words[record], record);
        }
    }
}
