package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.image.Image;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Orders the rows of a table whose keys hash by identity, since each replica meets them in another order. Keys that the rest of the
 * state also holds go by their numbers, and the others by their contents. It allocates.
 */
final class Ranking implements Consumer<Walk> {
    /** How many references deep the contents of a key are compared. */
    private static final int DEPTH = 3;

    private static final ClassValue<Boolean> BY_IDENTITY = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return type.getMethod("hashCode").getDeclaringClass() == Object.class;
            } catch (NoSuchMethodException e) {
                throw new AssertionError(e);
            }
        }
    };

    private final @Nullable Object[] cells;
    private final int columns;
    private final int at;

    /** @param at the word of the first cell */
    Ranking(@Nullable Object[] cells, int columns, int at) {
        this.cells = cells;
        this.columns = columns;
        this.at = at;
    }

    static boolean hashesByIdentity(Object key) {
        return BY_IDENTITY.get(key.getClass());
    }

    @Override
    public void accept(Walk walk) {
        long[] ranks = new long[cells.length / columns];
        for (int cell = 0; cell < cells.length; cell++) {
            ranks[cell / columns] = Hashes.combine(ranks[cell / columns], sketch(cells[cell], walk, DEPTH));
        }
        int word = at;
        for (int row : IntStream.range(0, ranks.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> ranks[i]))
                .toList()) {
            for (int column = 0; column < columns; column++) {
                walk.image.words[word++] = walk.number(cells[row * columns + column]);
            }
        }
    }

    private static long sketch(@Nullable Object object, Walk walk, int depth) {
        int number = object == null ? 0 : walk.numberSoFar(object);
        if (object == null || number > 0 || depth == 0) {
            return number;
        }
        HandleEntry member = walk.describe(object);
        Reader reader = new Reader(new Image(walk.image.dictionary, 0, 8), walk.limit) {
            @Override
            long number(@Nullable Object child) {
                return sketch(child, walk, depth - 1);
            }

            @Override
            HandleEntry member() {
                return member;
            }

            @Override
            int mark() {
                return 0;
            }

            @Override
            void rewind(int mark) {}

            @Override
            void defer(Consumer<Walk> rest) {
                image.length = 1;
            }
        };
        member.shape.read(object, reader);
        return reader.image.seal();
    }
}
