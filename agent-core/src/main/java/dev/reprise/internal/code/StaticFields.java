package dev.reprise.internal.code;

import static java.lang.invoke.MethodType.methodType;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the static fields that a law's step may use, by following its calls through the bytecode. */
public final class StaticFields {
    private static final int MOST_METHODS = 20_000;

    private final @Nullable ClassLoader loader;
    private final Predicate<String> followed;
    private final Collection<Class<?>> held;
    private final Map<String, Optional<ClassFile>> files = new HashMap<>();
    private final Set<ClassFile.Use> met = new HashSet<>();
    private final Deque<ClassFile.Use> pending = new ArrayDeque<>();
    private final Set<Field> found = new LinkedHashSet<>();

    private StaticFields(Class<?> law, Collection<Class<?>> held, Predicate<String> followed) {
        loader = law.getClassLoader();
        this.held = held;
        this.followed = followed;
        meet(new ClassFile.Use(law.getName(), "step", "(Ldev/reprise/Tick;)V"));
        meet(new ClassFile.Use(law.getName(), "accept", "(Ldev/reprise/Tick;)Z"));
        while (!pending.isEmpty() && met.size() < MOST_METHODS) {
            follow(pending.remove());
        }
    }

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
        return List.copyOf(new StaticFields(
                        law, held, name -> names.contains(name) || maker(name).equals(maker))
                .found);
    }

    /** Those of the libraries too, for naming the cause of a refusal. */
    public static List<Field> all(Class<?> law, Collection<Class<?>> held) {
        return List.copyOf(new StaticFields(law, held, name -> true).found);
    }

    /** The names of the classes whose objects a law holds or whose code its step may run, but for the JDK's, in order. */
    public static SortedSet<String> classesReached(Class<?> law, Collection<Class<?>> held) {
        StaticFields walk = new StaticFields(law, held, name -> true);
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

    private void meet(ClassFile.Use use) {
        if (met.add(use)) {
            pending.add(use);
        }
    }

    private void follow(ClassFile.Use use) {
        if (!use.isMethod()) {
            if (file(use.owner()).isPresent()) {
                addField(use);
            }
            return;
        }
        enter(use.owner(), use);
        for (Class<?> type : held) {
            if (!type.isHidden() && isA(type, use.owner())) {
                enter(type.getName(), use);
            } else if (type.isHidden() && isA(type, use.owner())) {
                // A lambda that a constructor made is a method of the class that made it.
                Arrays.stream(type.getNestHost().getNestMembers()).forEach(this::meetLambdasOf);
            }
        }
    }

    private void meetLambdasOf(Class<?> host) {
        Arrays.stream(host.getDeclaredMethods())
                .filter(method -> method.getName().startsWith("lambda$new$"))
                .sorted(Comparator.comparing(Method::getName))
                .forEach(method -> meet(new ClassFile.Use(
                        host.getName(),
                        method.getName(),
                        methodType(method.getReturnType(), method.getParameterTypes())
                                .toMethodDescriptorString())));
    }

    private static boolean isA(@Nullable Class<?> type, String name) {
        return type != null
                && (type.getName().equals(name)
                        || isA(type.getSuperclass(), name)
                        || Arrays.stream(type.getInterfaces()).anyMatch(each -> isA(each, name)));
    }

    private void enter(String owner, ClassFile.Use method) {
        file(owner).ifPresent(file -> {
            if (file.declares(method)) {
                file.usesOf(method).forEach(this::meet);
            } else {
                file.supertypes().forEach(parent -> enter(parent, method));
            }
        });
    }

    private Optional<ClassFile> file(String name) {
        return files.computeIfAbsent(
                name,
                key -> followed.test(key) && !key.startsWith("dev.reprise.internal.")
                        ? ClassFile.of(key, loader)
                        : Optional.empty());
    }

    private void addField(ClassFile.Use use) {
        try {
            for (Class<?> type = Class.forName(use.owner(), false, loader); type != null; type = type.getSuperclass()) {
                Arrays.stream(type.getDeclaredFields())
                        .filter(field -> field.getName().equals(use.name()) && Modifier.isStatic(field.getModifiers()))
                        .filter(field -> !field.isSynthetic() && !field.isEnumConstant() && field.trySetAccessible())
                        .forEach(found::add);
            }
        } catch (ClassNotFoundException | LinkageError e) {
            // The step cannot use what cannot be loaded.
            files.put(use.owner(), Optional.empty());
        }
    }
}
