package dev.reprise.internal.formatone;

import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One handle that reads a law's outputs, and the objects that commissioning found at their paths every time. A call for
 * each object costs more than its fields do. Immutable.
 */
final class Sweep {

    private final int size;
    private final Transfer read;

    /** @param steady the variants that were always there */
    Sweep(List<ObjectVariant> steady, Pins outputs, int firstOutput) {
        List<MethodHandle> reads = new ArrayList<>();
        add(reads, outputs.reader(), 0, firstOutput, 0);
        int fields = outputs.fields();
        int places = 0;
        for (ObjectVariant variant : steady) {
            int more = variant.endWord - variant.firstWord + variant.children.size();
            // The rest are read one by one.
            if (variant.onlyFields() && fields + more <= Transfer.MOST_FIELDS) {
                fields += Math.max(1, more);
                variant.sweepPlace = ++places;
                add(reads, variant.reader(), variant.sweepPlace, variant.firstWord, variant.firstChild);
            }
        }
        size = places;
        read = new Transfer(reads);
    }

    private static void add(List<MethodHandle> reads, Transfer reader, int place, int firstWord, int firstReference) {
        reader.pieces().forEach(piece -> reads.add(Handles.onElement(piece, place, firstWord, firstReference)));
    }

    /** How many variants it reads. */
    int size() {
        return size;
    }

    /** @param objects the law, and then each variant's object at its {@link Variant#sweepPlace} */
    void read(@Nullable Object[] objects, long[] words, @Nullable Object[] references) {
        read.run(objects, words, 0, references, 0);
    }
}
