package dev.reprise.injection.internal.rewrite;

import dev.reprise.injection.internal.processor.FaultUnit;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates the class that has one method for each arithmetic instruction and each function of {@link Math}. A method
 * takes and leaves the same stack as what it replaces, does the operation, and hands the result to {@link Alu}.
 */
final class Instructions implements Opcodes {
    static final String NAME = "dev/reprise/injection/internal/rewrite/GeneratedInstructions";
    static final String ALU = "dev/reprise/injection/internal/rewrite/Alu";

    /** The types of the four opcodes in each group, such as IADD, LADD, FADD and DADD. */
    private static final String TYPES = "IJFD";

    /** What the conversions from I2L to I2S take and give. */
    private static final String CONVERTS_FROM = "IIIJJJFFFDDDIII";

    private static final String CONVERTS_TO = "JFDIFDIJDIJFIII";

    private Instructions() {}

    static boolean isArithmetic(int opcode) {
        return opcode >= IADD && opcode <= DCMPG && opcode != IINC;
    }

    static boolean isFunction(String owner, String descriptor) {
        return (owner.equals("java/lang/Math") || owner.equals("java/lang/StrictMath"))
                && descriptor.matches("\\([IJFD]+\\)[IJFD]");
    }

    static String name(int opcode) {
        return "op" + opcode;
    }

    static String name(String owner, String function) {
        return owner.substring(owner.lastIndexOf('/') + 1) + '$' + function;
    }

    static String descriptor(int opcode) {
        if (opcode >= LCMP) {
            return opcode == LCMP ? "(JJ)I" : (opcode <= FCMPG ? "(FF)I" : "(DD)I");
        } else if (opcode >= I2L) {
            return "(" + CONVERTS_FROM.charAt(opcode - I2L) + ')' + CONVERTS_TO.charAt(opcode - I2L);
        }
        char type = TYPES.charAt((opcode - IADD) % (opcode >= ISHL ? 2 : 4));
        if (opcode >= INEG && opcode <= DNEG) {
            return "(" + type + ')' + type;
        }
        return "(" + type + (opcode >= ISHL && opcode < IAND ? 'I' : type) + ')' + type;
    }

    static byte[] generate() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, NAME, null, "java/lang/Object", null);
        IntStream.rangeClosed(IADD, DCMPG)
                .filter(Instructions::isArithmetic)
                .forEach(opcode -> method(
                        writer,
                        name(opcode),
                        descriptor(opcode),
                        unit(opcode),
                        opcode,
                        code -> code.visitInsn(opcode)));
        for (Class<?> type : List.of(Math.class, StrictMath.class)) {
            String owner = Type.getInternalName(type);
            for (Method function : type.getMethods()) {
                String descriptor = Type.getMethodDescriptor(function);
                String name = function.getName();
                if (Modifier.isStatic(function.getModifiers()) && isFunction(owner, descriptor)) {
                    method(
                            writer,
                            name(owner, name),
                            descriptor,
                            name.equals("sqrt") ? FaultUnit.FLOAT_DIVIDE : FaultUnit.MATH,
                            name.hashCode() & 0xffff,
                            code -> code.visitMethodInsn(INVOKESTATIC, owner, name, descriptor, false));
                }
            }
        }
        return writer.toByteArray();
    }

    private static void method(
            ClassWriter writer,
            String name,
            String descriptor,
            FaultUnit unit,
            int operation,
            Consumer<MethodVisitor> original) {
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, name, descriptor, null, null);
        Type[] operands = Type.getArgumentTypes(descriptor);
        Type result = Type.getReturnType(descriptor);
        int slot = 0;
        for (Type operand : operands) {
            code.visitVarInsn(operand.getOpcode(ILOAD), slot);
            slot += operand.getSize();
        }
        original.accept(code);
        // The first operand and the last, which for a unary operation are one.
        Type last = operands[operands.length - 1];
        code.visitVarInsn(operands[0].getOpcode(ILOAD), 0);
        code.visitMethodInsn(INVOKESTATIC, ALU, "bits", "(" + operands[0] + ")J", false);
        code.visitVarInsn(last.getOpcode(ILOAD), slot - last.getSize());
        code.visitMethodInsn(INVOKESTATIC, ALU, "bits", "(" + last + ")J", false);
        code.visitLdcInsn(operation << 4 | unit.ordinal());
        code.visitMethodInsn(
                INVOKESTATIC,
                ALU,
                unit == FaultUnit.COMPARE ? "comparison" : "result",
                "(" + result + "JJI)" + result,
                false);
        code.visitInsn(result.getOpcode(IRETURN));
        code.visitMaxs(0, 0);
    }

    private static FaultUnit unit(int opcode) {
        if (opcode >= I2L) {
            return opcode >= LCMP ? FaultUnit.COMPARE : FaultUnit.CONVERT;
        } else if (opcode >= ISHL) {
            return opcode >= IAND ? FaultUnit.LOGIC : FaultUnit.SHIFT;
        }
        boolean whole = (opcode - IADD) % 4 < 2;
        if (opcode < IMUL || opcode >= INEG) {
            return whole ? FaultUnit.INT_ADD : FaultUnit.FLOAT_ADD;
        } else if (opcode < IDIV) {
            return whole ? FaultUnit.INT_MULTIPLY : FaultUnit.FLOAT_MULTIPLY;
        }
        return whole ? FaultUnit.INT_DIVIDE : FaultUnit.FLOAT_DIVIDE;
    }
}
