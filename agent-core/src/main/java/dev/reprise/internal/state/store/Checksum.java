package dev.reprise.internal.state.store;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;

/**
 * What a journal records of the state after each job. It is a sum over the references, of a number for the field that holds each, times a hash of the class and
 * the primitives of the object that it leads to. So it rests on no record's number and on no hash table's order, and a job adds only what it has changed. It does
 * not tell in which order a collection has its objects. Journals store it, so it may not change.
 */
public final class Checksum {
    private static final long ODD = 0x9e3779b97f4a7c15L;

    long value;

    // By number: the hash of its own words, and the sum for the fields that lead to it.
    private long[] labels;
    private long[] weights;

    Checksum(int numbers) {
        labels = new long[numbers];
        weights = new long[numbers];
    }

    /** Of a whole image. */
    public static long of(Image image) {
        Records records = Records.of(image);
        long[] labels = new long[records.count()];
        Arrays.setAll(labels, record -> label(records.type(record), image.words, records.start(record)));
        long sum = 0;
        for (int record = 0; record < records.count(); record++) {
            sum += records.parent(record) < 0 ? labels[record] : 0;
            for (int i = 0; i < records.references(record); i++) {
                int target = records.target(record, i);
                sum += target < 0
                        ? 0
                        : labels[target]
                                * weight(
                                        records.type(record), records.referenceWord(record, i) - records.start(record));
            }
        }
        return sum;
    }

    /** For the reference in one word of a record. */
    static long weight(Type type, int word) {
        return (type.id + Math.min(word, type.fixedWords) * ODD) | 1;
    }

    void clear() {
        Arrays.fill(weights, 0);
        value = 0;
    }

    /** @param weight negative for a reference that has gone */
    void refer(int number, long weight) {
        reserve(number);
        weights[number] += weight;
        value += weight * labels[number];
    }

    void written(Arena arena, int number) {
        reserve(number);
        long label = label(arena.type(number), arena.words, arena.start(number));
        value += weights[number] * (label - labels[number]);
        labels[number] = label;
    }

    private void reserve(int number) {
        if (number >= labels.length) {
            labels = Arrays.copyOf(labels, 2 * number);
            weights = Arrays.copyOf(weights, labels.length);
        }
    }

    private static long label(Type type, long[] words, int start) {
        long label = 0;
        for (int i = 0; i < type.firstReference; i++) {
            label = Seal.add(label, words[start + i]);
        }
        if (type.hasTail()) {
            long tail = words[start + type.fixedWords];
            int end = type.length(tail);
            long place = Tail.isUnordered(tail) ? 0 : ODD;
            label = Seal.add(label, tail);
            for (int column = 0; column < type.columns(); column++) {
                int first = Tail.holdsReferences(tail, column) ? end : type.fixedWords + 1 + column;
                for (int i = first; i < end; i += type.columns()) {
                    label += Arena.hash(column, words[start + i] + i * place);
                }
            }
        }
        return Seal.add(label, 0);
    }
}
