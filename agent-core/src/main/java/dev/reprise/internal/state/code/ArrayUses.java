package dev.reprise.internal.state.code;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Follows the array in a private field through all the code that can name that field, to show that none writes it or lets it go elsewhere. A value on that trail
 * has its array's type, where any other object has none. A constructor may do as it likes with its own object's array.
 */
public final class ArrayUses extends BasicInterpreter {
    private static final BasicValue BEING_CONSTRUCTED = new BasicValue(Type.getObjectType("this"));
    private static final String READERS =
            "java/util/Arrays\\.(binarySearch|equals|hashCode|toString|stream|copyOf|copyOfRange)|\\[.\\.clone";

    private final Field field;
    private final Set<String> followed;
    private final Map<Integer, BasicValue> parameters;

    private ArrayUses(Field field, Set<String> followed, Map<Integer, BasicValue> parameters) {
        super(Opcodes.ASM9);
        this.field = field;
        this.followed = followed;
        this.parameters = parameters;
    }

    /** False also where that cannot be told. */
    public static boolean areOnlyReads(Field field) {
        if (!Modifier.isPrivate(field.getModifiers())) {
            return false;
        }
        try {
            for (Class<?> member : field.getDeclaringClass().getNestMembers()) {
                ClassNode owner = read(Type.getInternalName(member), field);
                for (MethodNode method : owner.methods) {
                    boolean constructs = member == field.getDeclaringClass() && method.name.equals("<init>");
                    new Analyzer<>(new ArrayUses(
                                    field, new HashSet<>(), constructs ? Map.of(0, BEING_CONSTRUCTED) : Map.of()))
                            .analyze(owner.name, method);
                }
            }
            return true;
        } catch (AnalyzerException | IOException | IllegalArgumentException | LinkageError e) {
            return false;
        }
    }

    @Override
    public BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
        return parameters.getOrDefault(local, newValue(type));
    }

    @Override
    public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value) throws AnalyzerException {
        int opcode = instruction.getOpcode();
        if (opcode == GETFIELD
                && !value.equals(BEING_CONSTRUCTED)
                && ((FieldInsnNode) instruction).name.equals(field.getName())
                && ((FieldInsnNode) instruction).desc.equals(Type.getDescriptor(field.getType()))) {
            return new BasicValue(Type.getType(field.getType()));
        }
        require(!isArray(value) || opcode == ARRAYLENGTH || opcode == IFNULL || opcode == IFNONNULL, instruction);
        return super.unaryOperation(instruction, value);
    }

    @Override
    public BasicValue binaryOperation(AbstractInsnNode instruction, BasicValue first, BasicValue second)
            throws AnalyzerException {
        require(instruction.getOpcode() != PUTFIELD || !isArray(second), instruction);
        boolean row = instruction.getOpcode() == AALOAD
                && isArray(first)
                && first.getType().getDimensions() > 1;
        return row
                ? new BasicValue(Type.getType(first.getType().getDescriptor().substring(1)))
                : super.binaryOperation(instruction, first, second);
    }

    @Override
    public BasicValue ternaryOperation(
            AbstractInsnNode instruction, BasicValue array, BasicValue index, BasicValue stored)
            throws AnalyzerException {
        require(!isArray(array) && !isArray(stored), instruction);
        return super.ternaryOperation(instruction, array, index, stored);
    }

    @Override
    public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
            throws AnalyzerException {
        Map<Integer, BasicValue> arrays = new HashMap<>();
        for (int i = 0, local = 0; i < values.size(); local += values.get(i++).getSize()) {
            if (isArray(values.get(i))) {
                arrays.put(local, values.get(i));
            }
        }
        require(
                arrays.isEmpty() || (instruction instanceof MethodInsnNode call && onlyReads(call, arrays)),
                instruction);
        return super.naryOperation(instruction, values);
    }

    @Override
    public BasicValue merge(BasicValue one, BasicValue other) {
        if (isArray(one) || isArray(other)) {
            return !isArray(other)
                            || (isArray(one)
                                    && one.getType().getDimensions()
                                            >= other.getType().getDimensions())
                    ? one
                    : other;
        }
        return super.merge(one, other);
    }

    /** Whether a call is to one of the JDK's readers, or to code that no subclass can replace and that only reads them. */
    private boolean onlyReads(MethodInsnNode call, Map<Integer, BasicValue> arrays) throws AnalyzerException {
        String name = call.owner + '.' + call.name;
        if (name.matches(READERS) || (name.equals("java/lang/System.arraycopy") && !arrays.containsKey(2))) {
            // A copy of an array of arrays has the same rows.
            return arrays.values().stream().allMatch(array -> array.getType().getDimensions() == 1);
        } else if (!followed.add(name
                + call.desc
                + arrays.entrySet().stream()
                        .map(array ->
                                array.getKey() + array.getValue().getType().getDescriptor())
                        .toList())) {
            return true;
        }
        try {
            for (MethodNode method : read(call.owner, field).methods) {
                if (method.name.equals(call.name)
                        && method.desc.equals(call.desc)
                        && (method.access & (ACC_STATIC | ACC_PRIVATE | ACC_FINAL)) != 0
                        && (method.access & ACC_NATIVE) == 0) {
                    new Analyzer<>(new ArrayUses(field, followed, arrays)).analyze(call.owner, method);
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isArray(BasicValue value) {
        return value.getType() != null && value.getType().getSort() == Type.ARRAY;
    }

    private static void require(boolean onlyRead, AbstractInsnNode instruction) throws AnalyzerException {
        if (!onlyRead) {
            throw new AnalyzerException(instruction, "it may be written");
        }
    }

    private static ClassNode read(String name, Field beside) throws IOException {
        return ClassFile.of(ClassFile.nameOf(name), beside.getDeclaringClass().getClassLoader())
                .orElseThrow(() -> new IOException(name))
                .node();
    }
}
