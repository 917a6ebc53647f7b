package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One of the JDK's objects that only lead to others: {@code Collections.unmodifiableList(list)}, {@code Arrays.asList(array)}, {@code
 * map.headMap(key)}, {@code Comparator.comparing(key)}. Its record has its {@link SerialForm.Recipe}.
 */
final class WrapperShape extends Shape {
    static final WrapperShape INSTANCE = new WrapperShape();

    private static final Pattern CLASSES =
            Pattern.compile("java\\.util\\.(Collections\\$(Unmodifiable|Synchronized|Checked|Singleton|Copies"
                    + "|SetFromMap|SequencedSetFromMap|AsLIFOQueue|ReverseComparator2|Empty)\\w*|Arrays\\$ArrayList|TreeMap\\$\\w*SubMap"
                    + "|Comparators\\$NullComparator|(Comparator|Map\\$Entry)\\$\\$Lambda.*)");

    private static final SerialForm.Recipe UNKNOWN = new SerialForm.Recipe("", List.of());

    /** Most wrap one object, which then takes the wrapper's path. */
    private WrapperShape() {
        super(new Type("wrapper", Type.Form.ELEMENTS, List.of(), List.of("(recipe)", "")));
    }

    static @Nullable Shape of(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                        && CLASSES.matcher(type.getName()).matches()
                ? INSTANCE
                : null;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    void read(Object wrapper, Reader out) {
        HandleEntry member = out.member();
        if (member.memo == null) {
            member.memo = Objects.requireNonNullElse(SerialForm.recipeOf(wrapper), UNKNOWN);
        }
        SerialForm.Recipe recipe = (SerialForm.Recipe) member.memo;
        if (recipe == UNKNOWN) {
            out.closed();
        }
        int more = Math.max(0, recipe.parts().size() - 1);
        int at = out.open(type);
        int tail = out.openTail(Tail.of(more, Kind.SHAPE), more);
        out.image.words[at] = out.number(recipe.bytes());
        out.image.words[at + 1] =
                out.number(recipe.parts().isEmpty() ? null : recipe.parts().get(0));
        for (int i = 0; i < more; i++) {
            out.image.words[tail + i] = out.number(recipe.parts().get(i + 1));
        }
    }

    @Override
    boolean frozen() {
        return true;
    }

    /** An empty one is a singleton that reading a recipe may or may not give. */
    @Override
    boolean hasIdentity(Object wrapper) {
        return !wrapper.getClass().getName().startsWith("java.util.Collections$Empty");
    }

    /** Some check what they wrap as they are made. */
    @Override
    Stage stage() {
        return Stage.LATE;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    boolean fits(Object wrapper, Source in) {
        if (!(in.memberFor(wrapper).memo instanceof SerialForm.Recipe recipe)) {
            return in.isHeldBy(wrapper);
        }
        boolean same = recipe.bytes().equals(in.reference(0))
                && Math.max(1, recipe.parts().size()) == in.rows() + 1;
        for (int i = 0; same && i < recipe.parts().size(); i++) {
            same = recipe.parts().get(i) == in.reference(i + 1);
        }
        return same;
    }

    @Override
    @Nullable
    Object create(Source in) {
        List<Object> parts = new ArrayList<>();
        for (int i = 1; i < in.rows() + 2 && in.reference(i) != null; i++) {
            parts.add(requireNonNull(in.reference(i)));
        }
        return SerialForm.make(new SerialForm.Recipe((String) requireNonNull(in.reference(0)), parts), in.catalog);
    }

    @Override
    String obstacle() {
        return "which does not tell what it wraps; keep the wrapped object itself in the field";
    }
}
