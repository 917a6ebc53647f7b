package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A map's keys, values or entries, or a part of a list. Its record names its owner, which is found once: among the other objects, or else inside it. */
@SuppressWarnings({"ReferenceEquality", "unchecked"})
final class ViewShape extends Shape {
    static final List<ViewShape> ALL = List.of(
            new ViewShape("keySet", Map::keySet),
            new ViewShape("values", Map::values),
            new ViewShape("entrySet", Map::entrySet),
            new ViewShape("subList", null));

    private static final Pattern MAP_VIEWS = Pattern.compile(
            "java\\.util\\.(?:concurrent\\.)?(?:\\w+Map|Hashtable)\\$(?:Linked)?(KeySet|Value|EntrySet)\\w*");
    private static final Pattern PARTS_OF_LISTS =
            Pattern.compile("java\\.util\\.(ArrayList|AbstractList)\\$\\w*SubList");
    private static final Owner UNKNOWN = new Owner(null, 0);

    /** @param from where a part of a list starts */
    private record Owner(@Nullable Object object, int from) {}

    private final @Nullable Function<Map<?, ?>, Object> view;

    private ViewShape(String name, @Nullable Function<Map<?, ?>, Object> view) {
        super(new Type(
                name,
                Type.Form.FIELDS,
                List.of(Signal.of("(from)", Kind.INT), Signal.of("(size)", Kind.INT)),
                List.of("(owner)")));
        this.view = view;
    }

    static @Nullable Shape of(Class<?> type) {
        Matcher name = MAP_VIEWS.matcher(type.getName());
        if (name.matches()) {
            return ALL.get(List.of("KeySet", "Value", "EntrySet").indexOf(name.group(1)));
        }
        return PARTS_OF_LISTS.matcher(type.getName()).matches() ? ALL.get(3) : null;
    }

    /** What to remember of a view, once a walk has met all the other objects. */
    Object findOwner(Object of, HandleTable handleTable) {
        List<Object> others = Stream.of(handleTable.members)
                .filter(member -> member.object != null
                        && member.walk == handleTable.walk
                        && !(member.shape instanceof ViewShape))
                .sorted(Comparator.comparingInt(member -> member.number))
                .map(HandleEntry::object)
                .toList();
        Owner owner = findOwner(of, others);
        return owner == UNKNOWN
                ? findOwner(
                        of,
                        RawFields.referencesOf(of).stream()
                                .filter(held -> of(held.getClass()) == null)
                                .toList())
                : owner;
    }

    private Owner findOwner(Object of, List<Object> others) {
        if (of instanceof ConcurrentHashMap.KeySetView<?, ?> keys) {
            return keys.getMappedValue() == null ? new Owner(keys.getMap(), 0) : new Owner(keys.getMap(), 1);
        } else if (view == null) {
            return findList((List<Object>) of, others);
        }
        // A map gives the same view every time.
        return others.stream()
                .filter(other -> other instanceof Map<?, ?> map && !isForeign(map) && view.apply(map) == of)
                .findFirst()
                .map(owner -> new Owner(owner, 0))
                .orElse(UNKNOWN);
    }

    /** Asking a library's map for a view could make it cache one, and so change it. */
    private static boolean isForeign(Map<?, ?> map) {
        return ContainerShape.of(map.getClass(), FieldRoles.USUAL) == null && WrapperShape.of(map.getClass()) == null;
    }

    /** Puts a marker in the part for a moment, and sees in which list it shows. */
    private static Owner findList(List<Object> part, List<Object> others) {
        Object marker = new Object();
        try {
            Object first = part.set(0, marker);
            try {
                return others.stream()
                        .filter(other -> other instanceof List<?> list && list.contains(marker))
                        .findFirst()
                        .map(owner -> new Owner(owner, ((List<?>) owner).indexOf(marker)))
                        .orElse(UNKNOWN);
            } finally {
                part.set(0, first);
            }
        } catch (RuntimeException e) {
            return UNKNOWN;
        }
    }

    @Override
    void read(Object of, Reader out) {
        Owner owner = (Owner) out.member().memo;
        if (owner == null) {
            out.ownerWanted();
        } else if (owner == UNKNOWN) {
            out.closed();
        }
        int at = out.open(type);
        out.image.words[at] = owner == null ? -1 : owner.from();
        out.image.words[at + 1] = view == null ? sizeOf((List<?>) of) : 0;
        out.image.words[at + 2] = out.number(owner == null ? null : owner.object());
    }

    /** -1 for a part whose list has changed under it, and which can no longer be used. */
    private static int sizeOf(List<?> part) {
        try {
            return part.size();
        } catch (ConcurrentModificationException e) {
            return -1;
        }
    }

    @Override
    boolean frozen() {
        return true;
    }

    @Override
    boolean immutable() {
        return view != null;
    }

    @Override
    Stage stage() {
        return view == null ? Stage.LATE : Stage.PLAIN;
    }

    @Override
    @Nullable
    Object create(Source in) {
        Object owner = requireNonNull(in.reference(0));
        int from = (int) in.primitive(0);
        if (view == null) {
            return in.primitive(1) < 0 ? null : ((List<?>) owner).subList(from, from + (int) in.primitive(1));
        }
        return from == 0 ? view.apply((Map<?, ?>) owner) : ((ConcurrentHashMap<Object, Object>) owner).keySet(true);
    }

    @Override
    String obstacle() {
        return "a view whose owner cannot be found. Keep the owner itself, or a copy, in place of the view";
    }
}
