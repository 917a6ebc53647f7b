package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.image.CommissioningException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One input that is an event, in the instance that {@code sense} writes, with what no verified job has seen of it yet. One thread at a time. */
abstract class EventInput {

    final Field field;
    final Object port;
    final List<@Nullable Object> held = new ArrayList<>();

    private EventInput(Field field, Object port) {
        this.field = field;
        this.port = port;
    }

    /** @throws CommissioningException if the field cannot be emptied */
    static EventInput of(Field field, Object port) {
        if (field.getType() == boolean.class) {
            return new Flag(field, port);
        }
        return field.getType() == List.class ? new Batch(field, port) : new Single(field, port);
    }

    /** Makes the field false or empty. */
    abstract void clear();

    /** The events in the field of an instance. */
    abstract List<?> in(Object law);

    /** Writes as many of those that are held as one job can see, and returns that number. */
    abstract int show();

    /** Whether the field holds a list that is emptied for each job, and not one that {@code sense} has put there. */
    boolean holdsOwnList() {
        return false;
    }

    /** Makes that so. */
    void adoptList() {}

    /** Which of those that a job was shown lies on a path that begins with the field's name; or -1 for them all. */
    int indexOn(String path) {
        return 0;
    }

    /** Presses that no job has seen count as one. */
    private static final class Flag extends EventInput {
        Flag(Field field, Object port) {
            super(field, port);
        }

        @Override
        void clear() {
            Fields.set(field, port, false);
        }

        @Override
        List<?> in(Object law) {
            return held.isEmpty() && Boolean.TRUE.equals(Fields.get(field, law)) ? List.of(true) : List.of();
        }

        @Override
        int show() {
            Fields.set(field, port, true);
            return 1;
        }
    }

    /** A job sees all that are held, the oldest first. */
    private static final class Batch extends EventInput {
        /** A list that {@code sense} has put in the field may be its source's own, so only this one is ever changed. */
        private List<@Nullable Object> own = new ArrayList<>();

        Batch(Field field, Object port) {
            super(field, port);
            Object first = Fields.get(field, port);
            if (Modifier.isFinal(field.getModifiers())
                    && !(first instanceof ArrayList || first instanceof LinkedList)) {
                throw new CommissioningException("field " + field.getName()
                        + " is an event, and final, so it must hold an ArrayList; or remove final");
            }
        }

        @Override
        @SuppressWarnings("unchecked")
        void clear() {
            if (Modifier.isFinal(field.getModifiers())) {
                own = (List<@Nullable Object>) requireNonNull(Fields.get(field, port));
            }
            own.clear();
            Fields.set(field, port, own);
        }

        @Override
        List<?> in(Object law) {
            return Fields.get(field, law) instanceof List<?> events ? events : List.of();
        }

        @Override
        int show() {
            clear();
            own.addAll(held);
            return held.size();
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        boolean holdsOwnList() {
            return Fields.get(field, port) == own;
        }

        @Override
        @SuppressWarnings("unchecked")
        void adoptList() {
            own = (List<@Nullable Object>) requireNonNull(Fields.get(field, port));
        }

        @Override
        int indexOn(String path) {
            Matcher index = Pattern.compile("[^.\\[]*\\[(\\d+)]").matcher(path);
            return index.lookingAt() ? Integer.parseInt(index.group(1)) : -1;
        }
    }

    /** A job sees the oldest. */
    private static final class Single extends EventInput {
        Single(Field field, Object port) {
            super(field, port);
        }

        @Override
        void clear() {
            Fields.set(field, port, Optional.empty());
        }

        @Override
        List<?> in(Object law) {
            return Fields.get(field, law) instanceof Optional<?> event && event.isPresent()
                    ? List.of(event.get())
                    : List.of();
        }

        @Override
        int show() {
            Fields.set(field, port, Optional.of(requireNonNull(held.get(0))));
            return 1;
        }
    }
}
