package dev.reprise.internal.state.code;

import dev.reprise.SavedState;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The code that a law's step may run, by rapid type analysis: a virtual call may go to any class whose objects are known to be there, or that the
 * code makes. Making or holding a lambda counts as calling it, and the JDK may call any method of its own types on any of those objects. Only
 * reflection and native code are out of its sight. One thread.
 */
public final class Reach {
    private static final int MOST_METHODS = 20_000;
    private static final String OF_TICK = "(Ldev/reprise/Tick;)";
    private static final Call TO_STRING = new Call("java.lang.Object", "toString", "()Ljava/lang/String;");
    private static final Pattern PRINTS =
            Pattern.compile("toString|deepToString|valueOf|append|format|formatted|print\\w*");

    /** @param owner as the instruction names it */
    record Call(String owner, String name, String descriptor) {
        /** Whether the JDK may have code of its own for it. Its functions only call others. */
        boolean mayBeJdks() {
            return ClassFile.isJdk(owner) && !owner.startsWith("java.util.function.");
        }
    }

    final Program program;
    final Set<Program.Method> methods = new LinkedHashSet<>();

    /** The calls that may lead to no code here, and a method that makes each: the JDK's, native ones, and those whose receiver is not known. */
    final Map<Call, Set<Program.Method>> openCalls = new LinkedHashMap<>();

    /** By the fields' keys. A constructor's write to an instance field is none. */
    final Map<String, Set<Program.Method>> readers = new LinkedHashMap<>();

    final Map<String, Set<Program.Method>> writers = new LinkedHashMap<>();

    /** The keys of the static fields among those, in the order met. */
    final Set<String> statics = new LinkedHashSet<>();

    private final Set<String> enums = new HashSet<>();
    private final Set<Class<?>> receivers = new LinkedHashSet<>();
    private final Map<Class<?>, Set<Call>> virtualCalls = new LinkedHashMap<>();
    private final Deque<Program.Method> pending = new ArrayDeque<>();

    public Reach(Class<?> law) {
        program = new Program(law.getClassLoader());
        enter(law.getName(), new Call(law.getName(), "step", OF_TICK + 'V'));
        enter(law.getName(), new Call(law.getName(), "accept", OF_TICK + 'Z'));
        hold(List.of(law));
    }

    /** Takes in that a step may meet objects of these classes. */
    public Reach hold(Collection<Class<?>> types) {
        types.forEach(this::addReceiver);
        while (!pending.isEmpty() && methods.size() < MOST_METHODS) {
            follow(pending.remove());
        }
        return this;
    }

    /** Whether the walk came to its end, and not to its limit. */
    public boolean isWhole() {
        return pending.isEmpty();
    }

    /** A hash of the bytes of each class whose objects it may meet, or whose code or static fields it may use, by its name. */
    public SortedMap<String, Long> codeHashes() {
        Set<String> names = new HashSet<>();
        methods.forEach(method -> names.add(method.owner()));
        statics.forEach(key -> names.add(key.substring(0, key.indexOf('#'))));
        for (Class<?> type : receivers) {
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                names.add(each.getName());
            }
        }
        SortedMap<String, Long> hashes = new TreeMap<>();
        for (String name : names) {
            ClassFile file = name.matches("dev\\.reprise\\.(ControlLaw|SavedState)") ? null : program.file(name);
            if (file != null) {
                hashes.put(name, file.checksum());
            }
        }
        return hashes;
    }

    /** Each call that leaves this code, as {@code java.lang.System.nanoTime}, that matches; with the methods that make it. */
    public SortedMap<String, SortedSet<String>> callsOutTo(String pattern) {
        Pattern wanted = Pattern.compile(pattern);
        SortedMap<String, SortedSet<String>> calls = new TreeMap<>();
        openCalls.forEach((call, callers) -> {
            String name = call.owner + '.' + call.name;
            if (wanted.matcher(name).matches()) {
                callers.forEach(caller ->
                        calls.computeIfAbsent(name, key -> new TreeSet<>()).add(caller.toString()));
            }
        });
        return calls;
    }

    private void addReceiver(Class<?> type) {
        if (type.isHidden()) {
            enterLambda(type);
        } else if (!type.isArray() && program.file(type.getName()) != null && receivers.add(type)) {
            virtualCalls.forEach((owner, calls) -> {
                if (owner.isAssignableFrom(type)) {
                    calls.stream()
                            .filter(call -> enter(type.getName(), call) && !call.mayBeJdks())
                            .forEach(openCalls::remove);
                }
            });
            enterCallbacks(type, type);
        }
    }

    /** Enters what the JDK or the agent may call on an object, since one of its supertypes is theirs. */
    private void enterCallbacks(Class<?> type, @Nullable Class<?> supertype) {
        if (supertype == null) {
            return;
        } else if (ClassFile.isJdk(supertype.getName()) || supertype == SavedState.class) {
            for (Method method : supertype.getDeclaredMethods()) {
                int closed = Modifier.STATIC | Modifier.PRIVATE | Modifier.FINAL;
                if ((method.getModifiers() & closed) == 0
                        && !method.getName().matches("toString|clone|finalize|close")) {
                    enter(type.getName(), new Call(type.getName(), method.getName(), Type.getMethodDescriptor(method)));
                }
            }
        }
        enterCallbacks(type, supertype.getSuperclass());
        for (Class<?> each : supertype.getInterfaces()) {
            enterCallbacks(type, each);
        }
    }

    /** A lambda's class tells only where it was made, what it is, and what it captures. So it may be any of that class's that fits. */
    private void enterLambda(Class<?> lambda) {
        String host = lambda.getName().replaceFirst("\\$\\$Lambda.*", "");
        ClassFile file = receivers.add(lambda) ? program.file(host) : null;
        for (MethodNode method : file == null ? List.<MethodNode>of() : file.node().methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof InvokeDynamicInsnNode site
                        && Type.getArgumentCount(site.desc) == lambda.getDeclaredFields().length
                        && Stream.of(lambda.getInterfaces())
                                .map(Type::getType)
                                .anyMatch(Type.getReturnType(site.desc)::equals)) {
                    link(new Program.Method(host, method), site);
                }
            }
        }
    }

    private void follow(Program.Method method) {
        for (AbstractInsnNode instruction : method.node().instructions) {
            int opcode = instruction.getOpcode();
            if (instruction instanceof FieldInsnNode access) {
                // An enum that a field holds may be called through an interface.
                addConstantsOf(Type.getType(access.desc).getClassName());
                boolean writes = opcode == Opcodes.PUTSTATIC
                        || (opcode == Opcodes.PUTFIELD && !isOwnConstruction(method, access));
                if (writes || opcode != Opcodes.PUTFIELD) {
                    access(method, program.keyOf(access), writes, opcode <= Opcodes.PUTSTATIC);
                }
            } else if (instruction instanceof MethodInsnNode call && !onlyTracesTheStack(call)) {
                call(
                        method,
                        new Call(ClassFile.nameOf(call.owner), call.name, call.desc),
                        opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
            } else if (instruction instanceof InvokeDynamicInsnNode site) {
                link(method, site);
            }
        }
    }

    /** An enum's constants are there without being held or made. Those with bodies have classes of their own. */
    private void addConstantsOf(String name) {
        ClassFile file = program.file(name);
        if (file != null && (file.node().access & Opcodes.ACC_ENUM) != 0 && enums.add(name)) {
            Stream.concat(
                            Stream.of(name),
                            file.node().innerClasses.stream()
                                    .filter(inner -> (inner.access & Opcodes.ACC_ENUM) != 0 && inner.outerName == null)
                                    .map(inner -> ClassFile.nameOf(inner.name)))
                    .forEach(each -> Optional.ofNullable(program.load(each)).ifPresent(this::addReceiver));
        }
    }

    /** That is how libraries report an error, and it tells a law nothing of its thread. */
    private static boolean onlyTracesTheStack(MethodInsnNode call) {
        return call.name.equals("currentThread")
                && call.getNext() instanceof MethodInsnNode next
                && next.name.equals("getStackTrace");
    }

    private static boolean isOwnConstruction(Program.Method method, FieldInsnNode access) {
        return method.constructs() && ClassFile.nameOf(access.owner).equals(method.owner());
    }

    private void access(Program.Method method, @Nullable String key, boolean writes, boolean isStatic) {
        if (key != null) {
            (writes ? writers : readers)
                    .computeIfAbsent(key, name -> new LinkedHashSet<>())
                    .add(method);
            if (isStatic) {
                statics.add(key);
            }
        }
    }

    /** Follows the methods and fields that a lambda, a method reference or a record's own methods are made of. */
    private void link(Program.Method method, InvokeDynamicInsnNode site) {
        for (Object argument : site.bsmArgs) {
            if (argument instanceof Handle handle && handle.getTag() <= Opcodes.H_PUTSTATIC) {
                access(method, program.keyOf(ClassFile.nameOf(handle.getOwner()), handle.getName()), false, false);
            } else if (argument instanceof Handle handle) {
                call(
                        method,
                        new Call(ClassFile.nameOf(handle.getOwner()), handle.getName(), handle.getDesc()),
                        handle.getTag() == Opcodes.H_INVOKEVIRTUAL || handle.getTag() == Opcodes.H_INVOKEINTERFACE);
            }
        }
        for (Type part : site.name.equals("makeConcatWithConstants") ? Type.getArgumentTypes(site.desc) : new Type[0]) {
            if (part.getSort() == Type.OBJECT) {
                dispatch(new Call(part.getClassName(), TO_STRING.name, TO_STRING.descriptor));
            }
        }
    }

    private void call(Program.Method caller, Call call, boolean virtual) {
        boolean entered = enter(call.owner, call);
        Class<?> made = call.name.equals("<init>") && entered ? program.load(call.owner) : null;
        if (made != null) {
            addReceiver(made);
        }
        addConstantsOf(call.owner);
        entered |= virtual && dispatch(call);
        if (!entered || call.mayBeJdks()) {
            openCalls.computeIfAbsent(call, key -> new LinkedHashSet<>()).add(caller);
        }
        if (ClassFile.isJdk(call.owner)
                && call.descriptor.contains("Ljava/lang/Object;")
                && PRINTS.matcher(call.name).matches()) {
            dispatch(TO_STRING);
        }
    }

    /** Enters a method of each receiver that could take a call, now or later. Returns whether there is any now. */
    private boolean dispatch(Call call) {
        Class<?> owner = call.owner.startsWith("[") ? null : program.load(call.owner);
        if (owner == null) {
            return false;
        }
        boolean first = virtualCalls
                .computeIfAbsent(owner, key -> new LinkedHashSet<>())
                .add(call);
        boolean any = false;
        for (Class<?> type : receivers) {
            if (owner.isAssignableFrom(type) && !type.isHidden()) {
                any |= !first || enter(type.getName(), call);
            }
        }
        return any;
    }

    /** False if the class has no code for the method. */
    private boolean enter(String owner, Call call) {
        boolean any = false;
        for (Program.Method method : program.resolve(owner, call.name, call.descriptor)) {
            any |= !method.has(Opcodes.ACC_NATIVE);
            if (!method.has(Opcodes.ACC_NATIVE) && methods.add(method)) {
                pending.add(method);
            }
        }
        return any;
    }
}
