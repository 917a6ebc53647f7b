package dev.reprise.internal.image;

import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One handle that reads a law's outputs, and the objects that commissioning found at their paths every time. The JIT
 * compiles it as one run of loads and stores; a call for each object costs more than its fields do. Immutable.
 */
final class Sweep {
    /** The JIT stops inlining past some size, so objects beyond this many fields are read one by one. */
    private static final int MOST_FIELDS = 100;

    private final int size;
    private final MethodHandle read;

    /** @param steady the variants that were always there */
    Sweep(List<ObjectVariant> steady, Pins outputs, int firstOutput) {
        List<MethodHandle> reads = new ArrayList<>();
        int fields = 0;
        for (ObjectVariant variant : steady) {
            fields += variant.endWord - variant.firstWord + variant.children.size();
            if (variant.onlyFields() && fields <= MOST_FIELDS) {
                variant.sweepPlace = reads.size() + 1;
                reads.add(
                        Handles.onElement(variant.reader(), variant.sweepPlace, variant.firstWord, variant.firstChild));
            }
        }
        size = reads.size();
        reads.add(Handles.onElement(outputs.reader(), 0, firstOutput, 0));
        read = Handles.all(reads);
    }

    /** How many variants it reads. */
    int size() {
        return size;
    }

    /** @param objects the law, and then each variant's object at its {@link Variant#sweepPlace} */
    void read(@Nullable Object[] objects, long[] words, @Nullable Object[] references) {
        Handles.transfer(read, objects, words, 0, references, 0);
    }
}
