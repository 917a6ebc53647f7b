package dev.reprise.internal.state.code;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Within one method, the fields and the calls that each value comes from. A number comes from all its operands, and an object from what held it. */
final class DataFlow {
    private final MethodNode method;
    private final Frame<SourceValue>[] frames;

    DataFlow(Program.Method of) {
        method = of.node();
        try {
            frames = new Analyzer<>(new Tracer()).analyze(of.owner().replace('.', '/'), method);
        } catch (AnalyzerException e) {
            throw new IllegalArgumentException("the code of " + of + " is malformed", e);
        }
    }

    /** @param depth how far below the top of the stack an instruction's operand lies */
    Set<AbstractInsnNode> sourcesOf(AbstractInsnNode instruction, int depth) {
        Frame<SourceValue> frame = frames[method.instructions.indexOf(instruction)];
        return frame == null ? Set.of() : frame.getStack(frame.getStackSize() - 1 - depth).insns;
    }

    private static final class Tracer extends SourceInterpreter {
        Tracer() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue newOperation(AbstractInsnNode instruction) {
            return from(super.newOperation(instruction), instruction, List.of());
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            boolean fresh = instruction.getOpcode() == GETFIELD
                    || instruction.getOpcode() == NEWARRAY
                    || instruction.getOpcode() == ANEWARRAY;
            return from(super.unaryOperation(instruction, value), instruction, fresh ? List.of() : List.of(value));
        }

        @Override
        public SourceValue binaryOperation(AbstractInsnNode instruction, SourceValue first, SourceValue second) {
            return from(
                    super.binaryOperation(instruction, first, second),
                    instruction,
                    instruction.getOpcode() == AALOAD ? List.of(first) : List.of(first, second));
        }

        @Override
        public SourceValue naryOperation(AbstractInsnNode instruction, List<? extends SourceValue> values) {
            List<? extends SourceValue> operands = List.of();
            if (instruction instanceof MethodInsnNode call
                    && Type.getReturnType(call.desc).getSort() < Type.ARRAY) {
                operands = values;
            } else if (instruction instanceof MethodInsnNode call
                    && call.getOpcode() != INVOKESTATIC
                    && call.name.matches("get|iterator|keySet|values|entrySet")) {
                operands = values.subList(0, 1);
            }
            return from(super.naryOperation(instruction, values), instruction, operands);
        }

        private static SourceValue from(
                SourceValue sized, AbstractInsnNode instruction, List<? extends SourceValue> operands) {
            Set<AbstractInsnNode> sources = new HashSet<>();
            if (instruction instanceof FieldInsnNode || instruction instanceof MethodInsnNode) {
                sources.add(instruction);
            }
            operands.forEach(operand -> sources.addAll(operand.insns));
            return new SourceValue(sized.size, sources);
        }
    }
}
