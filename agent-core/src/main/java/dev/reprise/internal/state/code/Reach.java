package dev.reprise.internal.state.code;

import static java.lang.invoke.MethodType.methodType;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a law's step may reach, found by following its calls through the bytecode. */
final class Reach {
    private static final int MOST_METHODS = 20_000;

    /** The static fields that it uses. */
    final Set<Field> fields = new LinkedHashSet<>();

    /** The classes that were looked for, by name. */
    final Map<String, Optional<ClassFile>> files = new HashMap<>();

    /** The methods whose code was read, each under the class that declares it. */
    final Set<ClassFile.Use> methods = new HashSet<>();

    /** The calls that led to no code: the JDK's, native ones, and those whose receiver is not known. */
    final Set<ClassFile.Use> openCalls = new HashSet<>();

    private final @Nullable ClassLoader loader;
    private final Predicate<String> followed;
    private final Collection<Class<?>> held;
    private final Set<ClassFile.Use> met = new HashSet<>();
    private final Deque<ClassFile.Use> pending = new ArrayDeque<>();

    Reach(Class<?> law, Collection<Class<?>> held, Predicate<String> followed) {
        loader = law.getClassLoader();
        this.held = held;
        this.followed = followed;
        meet(new ClassFile.Use(law.getName(), "step", "(Ldev/reprise/Tick;)V"));
        meet(new ClassFile.Use(law.getName(), "accept", "(Ldev/reprise/Tick;)Z"));
        while (!pending.isEmpty() && met.size() < MOST_METHODS) {
            follow(pending.remove());
        }
    }

    /** Whether the walk came to its end, and not to its limit. */
    boolean isWhole() {
        return pending.isEmpty();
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
        boolean entered = enter(use.owner(), use);
        for (Class<?> type : held) {
            if (!type.isHidden() && isA(type, use.owner())) {
                entered |= enter(type.getName(), use);
            } else if (type.isHidden() && isA(type, use.owner())) {
                // A lambda that a constructor made is a method of the class that made it.
                Arrays.stream(type.getNestHost().getNestMembers()).forEach(this::meetLambdasOf);
            }
        }
        if (!entered) {
            openCalls.add(use);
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

    /** False if neither the class nor any of its supertypes has code for the method. */
    private boolean enter(String owner, ClassFile.Use method) {
        ClassFile file = file(owner).orElse(null);
        if (file == null) {
            return false;
        } else if (file.declares(method)) {
            methods.add(new ClassFile.Use(owner, method.name(), method.descriptor()));
            file.usesOf(method).forEach(this::meet);
            return true;
        }
        boolean entered = false;
        for (String parent : file.supertypes()) {
            entered |= enter(parent, method);
        }
        return entered;
    }

    Optional<ClassFile> file(String name) {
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
                        .forEach(fields::add);
            }
        } catch (ClassNotFoundException | LinkageError e) {
            // The step cannot use what cannot be loaded.
            files.put(use.owner(), Optional.empty());
        }
    }
}
