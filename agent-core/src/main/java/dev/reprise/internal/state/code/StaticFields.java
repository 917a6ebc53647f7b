package dev.reprise.internal.state.code;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the static fields that a law's step may use, by following its calls through the bytecode. */
public final class StaticFields {
    private StaticFields() {}

    /**
     * Those of the application's own classes, and of the classes whose objects the law holds. Reading a field initialises its class,
     * and a library's class on a path that is never taken may load native code, so those are left out.
     */
    public static List<Field> near(Class<?> law, Collection<Class<?>> held) {
        Set<String> names = new HashSet<>();
        for (Class<?> type : held) {
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                names.add(each.getName());
            }
        }
        String maker = maker(law.getName());
        return List.copyOf(
                new Reach(law, held, name -> names.contains(name) || maker(name).equals(maker)).fields);
    }

    /** Those of the libraries too; but not of a class with native methods, which may load its library, or end the JVM if it cannot. */
    public static List<Field> all(Class<?> law, Collection<Class<?>> held) {
        return new Reach(law, held, name -> true)
                .fields.stream()
                        .filter(field -> held.contains(field.getDeclaringClass())
                                || Stream.of(field.getDeclaringClass().getDeclaredMethods())
                                        .noneMatch(method -> Modifier.isNative(method.getModifiers())))
                        .toList();
    }

    /** What in a law's code may tie it to one thread, in words: a write to a static field on any path, or a look at the thread. */
    public static Optional<String> tieToOneThread(Class<?> law, Collection<Class<?>> held) {
        Reach reach = new Reach(law, held, name -> true);
        if (!reach.isWhole()) {
            return Optional.of("its law reaches too much code to tell what it shares");
        }
        Stream<String> writes = reach.methods.stream()
                .filter(method -> reach.file(method.owner())
                        .filter(file -> file.writesStatic(method))
                        .isPresent())
                .map(method -> method.owner() + '.' + method.name() + " can write a static field");
        Stream<String> looks = reach.openCalls.stream()
                .filter(call -> call.owner().matches("java\\.lang\\.(Inheritable)?ThreadLocal")
                        || call.name().equals("currentThread"))
                .map(call -> "its law can call " + call.owner() + '.' + call.name());
        return Stream.concat(writes, looks).sorted().findFirst();
    }

    /** The names of the classes whose objects a law holds or whose code its step may run, but for the JDK's, in order. */
    public static SortedSet<String> classesReached(Class<?> law, Collection<Class<?>> held) {
        Reach walk = new Reach(law, held, name -> true);
        for (Class<?> type : held) {
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                walk.file(each.getName());
            }
        }
        SortedSet<String> names = new TreeSet<>(walk.files.keySet());
        names.removeIf(
                name -> walk.file(name).isEmpty() || name.matches("dev\\.reprise\\.(ControlLaw|SavedState|Tick)"));
        return names;
    }

    /** The static constants that a class has of its own kind, such as {@code Pose.ORIGIN}. Code may tell them by identity. */
    public static List<Field> sentinelsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> each = type; each != null && !ClassFile.isJdk(each.getName()); each = each.getSuperclass()) {
            for (Field field : each.isEnum() || each.isArray() ? new Field[0] : each.getDeclaredFields()) {
                boolean constant = Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers());
                if (constant
                        && field.getType() != Object.class
                        && field.getType().isAssignableFrom(each)
                        && field.trySetAccessible()) {
                    fields.add(field);
                }
            }
        }
        fields.sort(Comparator.comparing(Field::toString));
        return fields;
    }

    /** The first two parts of a class's package. */
    private static String maker(String className) {
        String[] parts = className.split("\\.", -1);
        return String.join(".", Arrays.copyOf(parts, Math.min(2, parts.length - 1)));
    }

    /** The names of the methods of the JDK's buffers that a law's step may call. */
    public static Set<String> callsOnBuffers(Class<?> law, Collection<Class<?>> held) {
        return new Reach(law, held, name -> true)
                .openCalls.stream()
                        .filter(call -> call.owner().matches("java\\.nio\\.\\w*Buffer"))
                        .map(ClassFile.Use::name)
                        .collect(Collectors.toSet());
    }
}
