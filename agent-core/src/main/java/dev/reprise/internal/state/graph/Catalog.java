package dev.reprise.internal.state.graph;

import dev.reprise.SavedState;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.code.ClassFile;
import dev.reprise.internal.state.code.Vocabulary;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;

/**
 * What is known of one law's classes: the shape of each, and the objects that its instances share. Any thread. Only the first meeting
 * with a class takes a lock.
 */
public final class Catalog {
    public final Dictionary dictionary;
    public final FieldRoles roles;
    /** Only commissioning adds to them. */
    public final Tables shared = new Tables(this, null);

    private final Class<?> law;
    private final Predicate<Field> chosen;
    private final Map<Class<?>, Shape> byClass = new ConcurrentHashMap<>();
    private volatile Long2ObjectHashMap<Shape> byId = new Long2ObjectHashMap<>();
    private final List<Class<?>> classes = new CopyOnWriteArrayList<>();
    private final Vocabulary vocabulary;

    /** The program's own objects that have come into its tunable fields since commissioning. It is replaced, and never changed. */
    volatile Set<Object> foreign = Set.of();

    private volatile boolean hasSavedState;
    private volatile boolean hasHashTables;

    public Catalog(Class<?> law, FieldRoles roles, Dictionary dictionary) {
        this(law, roles, dictionary, field -> true);
    }

    /** @param chosen the fields of plain objects that its images have */
    Catalog(Class<?> law, FieldRoles roles, Dictionary dictionary, Predicate<Field> chosen) {
        this.chosen = chosen;
        this.law = law;
        this.roles = roles;
        this.dictionary = dictionary;
        vocabulary = new Vocabulary(law.getClassLoader());
        vocabulary.add(law.getName());
        byId.put(Type.CONSTANT.id, ConstantShape.INSTANCE);
        dictionary.add(ClosedShape.LAW.type);
        dictionary.add(InertShape.IGNORED.type);
    }

    public Class<?> law() {
        return law;
    }

    /** The classes that have been met so far. */
    public List<Class<?>> classes() {
        return List.copyOf(classes);
    }

    /** Whether reading and writing an instance runs a {@link SavedState}. */
    public boolean hasSavedState() {
        return hasSavedState;
    }

    /** Whether any class that has been met has an order that rests on hashes. */
    public boolean hasHashTables() {
        return hasHashTables;
    }

    /** The fields of these classes that are transient for serialisation's sake, and so may or may not be state. */
    public static List<Field> doubtfulFields(Collection<Class<?>> types) {
        return types.stream()
                .filter(type -> !Fields.isJdk(type))
                .flatMap(type -> Fields.declaredBy(type).stream()
                        .filter(field ->
                                FieldRoles.mayBeState(field, type) && !Fields.isJdk(field.getDeclaringClass())))
                .distinct()
                .toList();
    }

    /** The JVM flags without which some of these classes could not be read. */
    public List<String> flagsNeeded(Collection<Class<?>> types) {
        return types.stream()
                .filter(byClass::containsKey)
                .filter(type -> shapeOf(type) instanceof PlainShape)
                .flatMap(type -> ((PlainShape) shapeOf(type)).fields.all.stream())
                .filter(field -> Fields.isJdk(field.getDeclaringClass()) && !Modifier.isPublic(field.getModifiers()))
                .map(field -> ClosedShape.flagFor(field.getDeclaringClass()))
                .distinct()
                .toList();
    }

    /** Whether instances may share an object though it is no constant: a value, or a lambda that captures nothing. */
    public boolean isValue(Object object) {
        Shape shape = shapeOf(object.getClass());
        return !shape.hasIdentity(object) || (object.getClass().isHidden() && shape.type.fixedWords == 1);
    }

    Shape shapeOf(Class<?> type) {
        Shape shape = byClass.get(type);
        return shape == null ? meet(type) : shape;
    }

    /** @throws Unloadable if today's code has nothing that fits, or the law could not hold it */
    Shape shapeOf(Type type) {
        Shape shape = byId.get(type.id);
        return shape == null ? requireSame(namesakeOf(type), type) : shape;
    }

    /** Today's shape for the class of a type, whose fields may have been others. */
    Shape namesakeOf(Type type) {
        Shape same = byId.get(type.id);
        Optional<Shape> common = Shapes.common(type.name);
        if (same != null) {
            return same;
        } else if (common.isPresent()) {
            return register(common.get());
        } else if (type.name.contains("$$Lambda")) {
            throw Unloadable.lacks("lambda " + type.name + " that a job has made yet");
        }
        return shapeOf(admit(type.name));
    }

    static Shape requireSame(Shape today, Type recorded) {
        if (today.type.id != recorded.id) {
            throw Unloadable.lacks("class " + recorded.name + " with the recorded fields");
        }
        return today;
    }

    /**
     * The class of a name that an image holds. It is not initialised.
     *
     * @throws Unloadable if there is none, or the law could not hold it
     */
    synchronized Class<?> admit(String name) {
        String element = name.replaceFirst("^\\[+L(.*);$", "$1");
        try {
            boolean allowed = element.matches("\\[+[ZBCSIJFD]")
                    || (ClassFile.isJdk(element) && Shapes.isBuiltIn(Class.forName(element, false, null)))
                    || vocabulary.has(element);
            if (allowed) {
                return Class.forName(name, false, law.getClassLoader());
            }
        } catch (ClassNotFoundException | LinkageError e) {
            throw Unloadable.lacks("class " + name);
        }
        throw Unloadable.lacks("class " + name + " that this law could hold");
    }

    /** Makes a shape, and its type, known by its id. */
    synchronized <S extends Shape> S register(S shape) {
        dictionary.add(shape.type);
        if (!byId.containsKey(shape.type.id)) {
            Long2ObjectHashMap<Shape> more = new Long2ObjectHashMap<>(byId);
            more.put(shape.type.id, shape);
            byId = more;
        }
        hasSavedState = hasSavedState || shape.type.form == Type.Form.SAVED;
        hasHashTables = hasHashTables || shape.hashes();
        return shape;
    }

    private synchronized Shape meet(Class<?> type) {
        Shape known = byClass.get(type);
        if (known != null) {
            return known;
        }
        Shape shape = register(Shapes.of(type, nameOf(type), roles, chosen));
        byClass.put(type, shape);
        classes.add(type);
        vocabulary.add(
                type.isHidden() ? type.getNestHost().getName() : type.getName().replaceFirst("^\\[+L(.*);$", "$1"));
        return shape;
    }

    /** A lambda has no name that lasts, so it is numbered among its kind, in the order met. */
    private String nameOf(Class<?> type) {
        if (!type.isHidden()) {
            return type.getName();
        }
        long earlier = classes.stream()
                .filter(other -> other.isHidden() && kindOf(other).equals(kindOf(type)))
                .count();
        return kindOf(type) + '#' + (earlier + 1);
    }

    private static String kindOf(Class<?> lambda) {
        return Hashes.stableName(lambda)
                + Stream.of(lambda.getInterfaces()).map(Class::getSimpleName).collect(Collectors.joining("&", ":", ""))
                + Stream.of(lambda.getDeclaredFields())
                        .map(field -> field.getType().getSimpleName())
                        .collect(Collectors.joining(",", "(", ")"));
    }
}
