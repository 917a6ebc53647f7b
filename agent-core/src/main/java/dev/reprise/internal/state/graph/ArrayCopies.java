package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Kind;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells quickly that a small table is intact. Its arrays, which are most of it as a rule, are each compared with a copy in one call. */
final class ArrayCopies {
    private final Table table;

    /** By the table's records; null for an object that the table itself must compare. */
    private final @Nullable Object[] copies;

    private final Object[] objects;

    /** @param table one that is intact */
    ArrayCopies(Table table) {
        this.table = table;
        objects = IntStream.range(0, table.count()).mapToObj(table::object).toArray();
        copies = new Object[objects.length];
        for (int at = 0; at < objects.length; at++) {
            Object object = table.shape(at) instanceof ConstantShape ? table : objects[at];
            if (object instanceof double[]
                    || object instanceof float[]
                    || object instanceof int[]
                    || object instanceof long[]
                    || (object instanceof Object[] members
                            && Stream.of(members).noneMatch(member -> Kind.ofBox(member) != Kind.SHAPE))) {
                copies[at] = Array.newInstance(object.getClass().getComponentType(), Array.getLength(object));
                System.arraycopy(object, 0, copies[at], 0, Array.getLength(object));
            }
        }
    }

    /** False may also mean that a copy has been damaged. */
    boolean areEqual() {
        boolean equal = true;
        for (int at = 0; at < objects.length && equal; at++) {
            Object copy = copies[at];
            if (copy instanceof double[] values) {
                equal = Arrays.equals(values, (double[]) objects[at]);
            } else if (copy instanceof Object[] members) {
                equal = areSame(members, (Object[]) objects[at]);
            } else if (copy instanceof float[] values) {
                equal = Arrays.equals(values, (float[]) objects[at]);
            } else if (copy instanceof int[] values) {
                equal = Arrays.equals(values, (int[]) objects[at]);
            } else {
                equal = copy == null ? table.isIntact(at) : Arrays.equals((long[]) copy, (long[]) objects[at]);
            }
        }
        return equal;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean areSame(Object[] copy, Object[] members) {
        boolean same = true;
        for (int i = 0; i < copy.length; i++) {
            same &= copy[i] == members[i];
        }
        return same;
    }
}
