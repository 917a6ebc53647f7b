package dev.reprise.internal.state.code;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes that one law's loader has, but for the JDK's and the agent's own. None is initialised by being looked at. One thread. */
final class Program {
    private static final int MOST_INITIALISERS = 500;
    private static final Pattern RISKY = Pattern.compile("java/lang/(System|Runtime)\\.(exit|halt|load|loadLibrary)");

    /** A method, under the class that declares it. */
    record Method(String owner, MethodNode node) {
        boolean has(int flag) {
            return (node.access & flag) != 0;
        }

        boolean constructs() {
            return node.name.equals("<init>");
        }

        @Override
        public String toString() {
            return owner + '.' + node.name;
        }
    }

    private final @Nullable ClassLoader loader;
    private final Map<String, Optional<ClassFile>> files = new HashMap<>();
    private final Map<String, Optional<Class<?>>> classes = new HashMap<>();

    Program(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    @Nullable
    ClassFile file(String name) {
        Optional<ClassFile> file = files.get(name);
        if (file == null) {
            boolean agents = name.startsWith("dev.reprise.internal.") || name.equals("dev.reprise.Tick");
            file = agents ? Optional.empty() : ClassFile.of(name, loader);
            files.put(name, file);
        }
        return file.orElse(null);
    }

    /** Any class, or null if it cannot be loaded, and so no step can use it. */
    @Nullable
    Class<?> load(String name) {
        Optional<Class<?>> type = classes.get(name);
        if (type == null) {
            try {
                type = Optional.of(Class.forName(name, false, loader));
            } catch (ClassNotFoundException | LinkageError e) {
                type = Optional.empty();
            }
            classes.put(name, type);
        }
        return type.orElse(null);
    }

    /** What a call may run for an object of this class: its own or an inherited method, or else any that its interfaces have. */
    List<Method> resolve(String owner, String name, String descriptor) {
        List<Method> found = new ArrayList<>(1);
        ClassFile file = file(owner);
        MethodNode node = file == null ? null : file.method(name, descriptor);
        if (node != null && (node.access & Opcodes.ACC_ABSTRACT) == 0) {
            found.add(new Method(owner, node));
        } else if (file != null) {
            for (String parent : file.supertypes()) {
                found.addAll(resolve(parent, name, descriptor));
            }
        }
        return found;
    }

    /** A field as {@code com.example.Filter#cache}, under the class that declares it; or null for one of the JDK's. */
    @Nullable
    String keyOf(String owner, String name) {
        ClassFile file = file(owner);
        if (file == null) {
            return null;
        }
        for (FieldNode field : file.node().fields) {
            if (field.name.equals(name)) {
                return owner + '#' + name;
            }
        }
        String key = null;
        for (String parent : file.supertypes()) {
            key = key == null ? keyOf(parent, name) : key;
        }
        return key;
    }

    @Nullable
    String keyOf(FieldInsnNode access) {
        return keyOf(ClassFile.nameOf(access.owner), access.name);
    }

    /** Whether initialising a class may load native code or end the JVM, as a robot's libraries do on another machine. */
    boolean isRiskyToInitialise(String name) {
        Set<Method> met = new HashSet<>(resolve(name, "<clinit>", "()V"));
        Deque<Method> pending = new ArrayDeque<>(met);
        while (!pending.isEmpty() && met.size() < MOST_INITIALISERS) {
            Method method = pending.remove();
            if (method.has(Opcodes.ACC_NATIVE)) {
                return true;
            }
            for (AbstractInsnNode instruction : method.node.instructions) {
                List<Method> next = new ArrayList<>();
                if (instruction instanceof MethodInsnNode call) {
                    if (RISKY.matcher(call.owner + '.' + call.name).matches()) {
                        return true;
                    }
                    next.addAll(resolve(ClassFile.nameOf(call.owner), call.name, call.desc));
                    next.addAll(resolve(ClassFile.nameOf(call.owner), "<clinit>", "()V"));
                } else if (instruction instanceof FieldInsnNode access) {
                    next.addAll(resolve(ClassFile.nameOf(access.owner), "<clinit>", "()V"));
                }
                next.stream().filter(met::add).forEach(pending::add);
            }
        }
        return false;
    }
}
