package dev.reprise.internal.state.code;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** What the code that a law may run does with fields. One thread. */
public final class FieldUses {
    private static final Pattern MUTATORS = Pattern.compile(
            "(add|put|remove|clear|compute|merge|offer|poll|push|pop|set|replace|retain|sort|fill|append|insert|delete|increment|decrement|getAnd|update|accumulate|compareAndSet|lazySet)\\w*");

    /** What the instructions from {@code iconst_m1} to {@code dconst_1} push. */
    private static final int[] SMALL_LITERALS = {-1, 0, 1, 2, 3, 4, 5, 0, 1, 0, 1, 2, 0, 1};

    private final Reach reach;
    private final Map<Program.Method, DataFlow> flows = new HashMap<>();

    public FieldUses(Reach reach) {
        this.reach = reach;
    }

    /** The static fields that it uses, and the fields of enums' constants, in the order met. */
    public List<Field> shared() {
        Set<String> keys = new LinkedHashSet<>(reach.statics);
        keys.addAll(reach.readers.keySet());
        keys.addAll(reach.writers.keySet());
        List<Field> fields = new ArrayList<>();
        for (String key : keys) {
            Class<?> owner = reach.program.load(key.substring(0, key.indexOf('#')));
            try {
                if (owner != null && (reach.statics.contains(key) || Enum.class.isAssignableFrom(owner))) {
                    Field field = owner.getDeclaredField(key.substring(key.indexOf('#') + 1));
                    if (!field.isSynthetic() && !field.isEnumConstant() && field.trySetAccessible()) {
                        fields.add(field);
                    }
                }
            } catch (NoSuchFieldException | LinkageError e) {
                // The class that runs is not the one in the file, or no step can use it.
            }
        }
        return fields;
    }

    /** Reading a static field initialises its class, which a step may never do. */
    public boolean isRiskyToInitialise(Class<?> type) {
        return reach.program.isRiskyToInitialise(type.getName());
    }

    public boolean reads(Field field) {
        return reach.readers.containsKey(keyOf(field));
    }

    /** Whether it can give a field another value, or change the array or the JDK's object in it. Writes through another name are not seen. */
    public boolean writes(Field field) {
        String key = keyOf(field);
        boolean hasContents = !field.getType().isPrimitive()
                && (field.getType().isArray() || ClassFile.isJdk(field.getType().getName()))
                && field.getType() != String.class;
        return reach.writers.containsKey(key)
                || (hasContents
                        && reach.readers.getOrDefault(key, Set.of()).stream()
                                .anyMatch(method -> changesContents(method, key)));
    }

    /** Whether each method that writes a field also tests it for null, as one does that makes an object at the first need. */
    public boolean setsOnlyIfNull(Field field) {
        String key = keyOf(field);
        Set<Program.Method> writers = reach.writers.getOrDefault(key, Set.of());
        return !writers.isEmpty()
                && writers.stream()
                        .allMatch(method -> Stream.of(method.node().instructions.toArray())
                                .anyMatch(test ->
                                        (test.getOpcode() == Opcodes.IFNULL || test.getOpcode() == Opcodes.IFNONNULL)
                                                && comesFrom(method, test, 0, key)));
    }

    /** Whether what it writes into a field is worked out from that field, as a count is. */
    public boolean accumulates(Field field) {
        String key = keyOf(field);
        for (Program.Method method : reach.writers.getOrDefault(key, Set.of())) {
            for (AbstractInsnNode instruction : method.node().instructions) {
                if (isStore(instruction)
                        && key.equals(reach.program.keyOf((FieldInsnNode) instruction))
                        && comesFrom(method, instruction, 0, key)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The numbers that stand in the methods which read a field. */
    public Set<Double> numbersBeside(Field field) {
        Set<Double> numbers = new LinkedHashSet<>();
        for (Program.Method method : reach.readers.getOrDefault(keyOf(field), Set.of())) {
            for (AbstractInsnNode instruction : method.node().instructions) {
                literalOf(instruction).ifPresent(numbers::add);
            }
        }
        return numbers;
    }

    /** The numbers that it writes into a field just as they stand in the code. */
    public Set<Double> literalsStoredIn(Field field) {
        Set<Double> numbers = new LinkedHashSet<>();
        for (Program.Method method : reach.writers.getOrDefault(keyOf(field), Set.of())) {
            for (AbstractInsnNode instruction : method.node().instructions) {
                if (isStore(instruction) && keyOf(field).equals(reach.program.keyOf((FieldInsnNode) instruction))) {
                    literalOf(instruction.getPrevious()).ifPresent(numbers::add);
                }
            }
        }
        return numbers;
    }

    /** The name of an instance field that it may give the result of one of these calls, as {@code java.util.TreeSet.headSet}. */
    public Optional<String> fieldGiven(String calls) {
        Set<String> callers =
                reach.callsOutTo(calls).values().stream().flatMap(Set::stream).collect(Collectors.toSet());
        for (Program.Method method : reach.methods) {
            for (AbstractInsnNode instruction :
                    callers.contains(method.toString()) ? method.node().instructions : List.<AbstractInsnNode>of()) {
                if (instruction.getOpcode() == Opcodes.PUTFIELD
                        && flow(method).sourcesOf(instruction, 0).stream()
                                .anyMatch(origin -> origin instanceof MethodInsnNode call
                                        && (ClassFile.nameOf(call.owner) + '.' + call.name).matches(calls))) {
                    return Optional.ofNullable(reach.program.keyOf((FieldInsnNode) instruction));
                }
            }
        }
        return Optional.empty();
    }

    /** Whether no code at all gives a field another value, once its class or its enum's constant has been made. */
    public boolean isAssignedOnce(Field field) {
        if (Modifier.isFinal(field.getModifiers()) || !Modifier.isPrivate(field.getModifiers())) {
            return Modifier.isFinal(field.getModifiers());
        }
        String initialiser = Modifier.isStatic(field.getModifiers()) ? "<clinit>" : "<init>";
        for (Class<?> member : field.getDeclaringClass().getNestMembers()) {
            ClassFile file = reach.program.file(member.getName());
            for (MethodNode method : file == null ? List.<MethodNode>of() : file.node().methods) {
                for (AbstractInsnNode instruction : method.instructions) {
                    if (isStore(instruction)
                            && keyOf(field).equals(reach.program.keyOf((FieldInsnNode) instruction))
                            && !(method.name.equals(initialiser) && member == field.getDeclaringClass())) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    private boolean changesContents(Program.Method method, String key) {
        for (AbstractInsnNode instruction : method.node().instructions) {
            int depth = -1;
            if (instruction.getOpcode() >= Opcodes.IASTORE && instruction.getOpcode() <= Opcodes.SASTORE) {
                depth = 2;
            } else if (instruction instanceof MethodInsnNode call && call.owner.startsWith("java/")) {
                int arguments = Type.getArgumentCount(call.desc);
                depth = call.name.equals("arraycopy")
                        ? 2
                        : !MUTATORS.matcher(call.name).matches()
                                ? -1
                                : call.getOpcode() == Opcodes.INVOKESTATIC ? arguments - 1 : arguments;
            }
            if (depth >= 0 && comesFrom(method, instruction, depth, key)) {
                return true;
            }
        }
        return false;
    }

    private boolean comesFrom(Program.Method method, AbstractInsnNode instruction, int depth, String key) {
        return flow(method).sourcesOf(instruction, depth).stream()
                .anyMatch(origin -> origin instanceof FieldInsnNode access && key.equals(reach.program.keyOf(access)));
    }

    private DataFlow flow(Program.Method method) {
        return flows.computeIfAbsent(method, DataFlow::new);
    }

    private static OptionalDouble literalOf(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof LdcInsnNode load && load.cst instanceof Number number) {
            return OptionalDouble.of(number.doubleValue());
        } else if (instruction instanceof IntInsnNode push && opcode != Opcodes.NEWARRAY) {
            return OptionalDouble.of(push.operand);
        }
        boolean small = opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.DCONST_1;
        return small ? OptionalDouble.of(SMALL_LITERALS[opcode - Opcodes.ICONST_M1]) : OptionalDouble.empty();
    }

    private static boolean isStore(AbstractInsnNode instruction) {
        return instruction.getOpcode() == Opcodes.PUTSTATIC || instruction.getOpcode() == Opcodes.PUTFIELD;
    }

    private static String keyOf(Field field) {
        return field.getDeclaringClass().getName() + '#' + field.getName();
    }
}
