package dev.reprise.injection.internal.rewrite;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Replaces each arithmetic instruction of a method by a call that leaves the stack the same. */
final class ArithmeticRewriter extends MethodVisitor implements Opcodes {
    private final Set<Label> passed = new HashSet<>();

    /** Whether the top of the stack is a comparison's result, which a branch needs no unit to test. */
    private boolean compared;

    ArithmeticRewriter(MethodVisitor next) {
        super(ASM9, next);
    }

    @Override
    public void visitInsn(int opcode) {
        if (Instructions.isArithmetic(opcode)) {
            super.visitMethodInsn(
                    INVOKESTATIC, Instructions.NAME, Instructions.name(opcode), Instructions.descriptor(opcode), false);
        } else {
            super.visitInsn(opcode);
        }
        compared = opcode >= LCMP && opcode <= DCMPG;
    }

    @Override
    public void visitIincInsn(int variable, int increment) {
        super.visitVarInsn(ILOAD, variable);
        super.visitLdcInsn(increment);
        visitInsn(IADD);
        super.visitVarInsn(ISTORE, variable);
    }

    @Override
    public void visitLabel(Label label) {
        passed.add(label);
        super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        int branch = opcode;
        if (opcode >= IF_ICMPEQ && opcode <= IF_ICMPLE) {
            call("compare", "(II)I");
            branch = opcode - IF_ICMPEQ + IFEQ;
        } else if (opcode >= IFEQ && opcode <= IFLE && !compared) {
            super.visitInsn(ICONST_0);
            call("compare", "(II)I");
        } else if (passed.contains(target)) {
            call("loop", "()V");
        }
        compared = false;
        super.visitJumpInsn(branch, target);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (Instructions.isFunction(owner, descriptor)) {
            super.visitMethodInsn(INVOKESTATIC, Instructions.NAME, Instructions.name(owner, name), descriptor, false);
        } else if (owner.equals("java/util/Arrays") && name.equals("equals") && descriptor.equals("([JII[JII)Z")) {
            call("same", descriptor);
        } else {
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        if (opcode == NEWARRAY) {
            call("length", "(I)I");
        }
        super.visitIntInsn(opcode, operand);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode == ANEWARRAY) {
            call("length", "(I)I");
        }
        super.visitTypeInsn(opcode, type);
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        call("length", "(I)I");
        if (dimensions > 1) {
            super.visitInsn(SWAP);
            call("length", "(I)I");
            super.visitInsn(SWAP);
        }
        super.visitMultiANewArrayInsn(descriptor, dimensions);
    }

    private void call(String name, String descriptor) {
        super.visitMethodInsn(INVOKESTATIC, Instructions.ALU, name, descriptor, false);
    }
}
