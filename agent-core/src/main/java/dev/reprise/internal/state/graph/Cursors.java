package dev.reprise.internal.state.graph;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** The fields of a law's objects that could come to hold what cannot be put back, though commissioning has not seen them do so. One thread. */
public final class Cursors {
    private static final List<Class<?>> TYPES =
            List.of(Iterator.class, Enumeration.class, Spliterator.class, Map.Entry.class);

    private final Map<Shape, List<Field>> declared = new HashMap<>();
    private final Set<Field> filled = new HashSet<>();
    private final Set<Field> all = new LinkedHashSet<>();
    private boolean anyBuffer;
    private boolean anyBufferWithoutArray;
    private @Nullable Field replaceableBuffer;

    static boolean isCursor(Class<?> type) {
        return TYPES.stream().anyMatch(cursor -> cursor.isAssignableFrom(type));
    }

    /** Takes in a graph's last capture. */
    public void observe(Graph graph) {
        for (int record = 0; record < graph.current().count; record++) {
            HandleEntry member = graph.handleTable.members[graph.current().handles[record]];
            if (member.shape instanceof BufferShape) {
                anyBuffer = true;
                anyBufferWithoutArray |= !((Buffer) member.object()).hasArray();
            } else if (member.shape instanceof PlainShape plain) {
                for (Field field : declared.computeIfAbsent(plain, shape -> meet(plain))) {
                    if (Fields.get(field, member.object()) != null) {
                        filled.add(field);
                    }
                }
            }
        }
    }

    /** A field of one of the JDK's types of cursor that has always been null, so that nothing shows whose it will hold. */
    public Optional<Field> unknown() {
        return all.stream().filter(field -> !filled.contains(field)).findFirst();
    }

    public boolean anyBuffer() {
        return anyBuffer;
    }

    /** A field that could be given a slice or a view of a buffer which shows no array, and so does not tell what it shares. */
    public Optional<Field> couldHoldSlice() {
        return Optional.ofNullable(anyBufferWithoutArray ? replaceableBuffer : null);
    }

    private List<Field> meet(PlainShape shape) {
        List<Field> open = shape.fields.all.stream()
                .filter(field -> !Modifier.isFinal(field.getModifiers())
                        && !SignalField.isSignal(field)
                        && Fields.isJdk(field.getType()))
                .toList();
        open.stream()
                .filter(field -> Buffer.class.isAssignableFrom(field.getType()))
                .findFirst()
                .ifPresent(field -> replaceableBuffer = field);
        List<Field> cursors = open.stream()
                .filter(field -> field.getType().isInterface() && isCursor(field.getType()))
                .toList();
        all.addAll(cursors);
        return cursors;
    }
}
