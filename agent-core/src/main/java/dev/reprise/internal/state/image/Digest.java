package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.base.hash.Seal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.agrona.collections.LongHashSet;

/**
 * A hash of an image that does not depend on the order of its hash tables, and so on how its records are numbered. Each record's
 * hash takes in its neighbours' for a few rounds, as in Weisfeiler and Leman's test of graphs. One thread at a time.
 */
public final class Digest {
    private static final int ROUNDS = 4;

    private final Records records;
    private long[] hashes;
    private long[] next;

    public Digest(int capacity) {
        records = new Records(capacity);
        hashes = new long[capacity];
        next = new long[capacity];
    }

    /** The same for equal graphs in every process: the seal, unless the image has an order that a process chooses. */
    public long portable(Image image) {
        return image.unordered ? of(image, false) : image.seal();
    }

    /** The same for two images that differ only in the order of their hash tables. */
    public long ofAnyOrder(Image image) {
        return of(image, true);
    }

    /** A different number for each record, which an equal graph's like record has too. */
    long[] keys(Records all) {
        refine(all, false);
        LongHashSet taken = new LongHashSet();
        long[] keys = new long[all.count()];
        Map<Long, Integer> repeats = new HashMap<>();
        for (int record = 0; record < keys.length; record++) {
            long place = all.parent(record) < 0 ? 0 : Hashes.combine(keys[all.parent(record)], slot(all, record));
            long key = Hashes.combine(place, hashes[record]);
            keys[record] = taken.add(key) ? key : Hashes.combine(key, repeats.merge(key, 1, Integer::sum));
        }
        return keys;
    }

    /** Where its parent holds a record; in a hash table, the row's key. */
    private long slot(Records all, int record) {
        int parent = all.parent(record);
        int cell = all.parentWord(record) - all.firstCell(parent);
        if (cell < 0 || !Tail.isUnordered(all.tail(parent))) {
            return cell;
        }
        return cell(
                all, all.firstCell(parent) + cell - cell % all.type(parent).columns(), Tail.kind(all.tail(parent), 0));
    }

    private long of(Image image, boolean anyOrder) {
        records.read(image);
        refine(records, anyOrder);
        long sum = Seal.of(image.words, image.head);
        for (int record = 0; record < records.count(); record++) {
            sum += hashes[record];
        }
        return sum;
    }

    private void refine(Records all, boolean anyOrder) {
        if (hashes.length < all.count()) {
            hashes = new long[2 * all.count()];
            next = new long[hashes.length];
        }
        Arrays.fill(hashes, 0, all.count(), 1);
        for (int round = 0; round < ROUNDS; round++) {
            for (int record = 0; record < all.count(); record++) {
                next[record] = round > 0 && all.references(record) == 0 ? hashes[record] : hash(all, record, anyOrder);
            }
            long[] older = hashes;
            hashes = next;
            next = older;
        }
    }

    private long hash(Records all, int record, boolean anyOrder) {
        Type type = all.type(record);
        long tail = all.tail(record);
        long hash = tail;
        for (int i = 0; i < type.fixedWords; i++) {
            hash = Hashes.combine(
                    hash, cell(all, all.start(record) + i, i > type.primitives.size() ? Kind.SHAPE : Kind.LONG));
        }
        boolean summed = Tail.isUnordered(tail) || (anyOrder && Tail.isHashed(tail));
        for (int at = all.firstCell(record); at < all.end(record); at += type.columns()) {
            long row = cell(all, at, type.isValue() ? Kind.LONG : Tail.kind(tail, 0));
            row = Hashes.combine(row, type.columns() == 2 ? cell(all, at + 1, Tail.kind(tail, 1)) : 0);
            hash = summed ? hash + row : Hashes.combine(hash, row);
        }
        return Hashes.mix(hash);
    }

    private long cell(Records all, int word, Kind kind) {
        return kind == Kind.SHAPE && all.targetAt(word) >= 0 ? hashes[all.targetAt(word)] : all.words()[word];
    }
}
