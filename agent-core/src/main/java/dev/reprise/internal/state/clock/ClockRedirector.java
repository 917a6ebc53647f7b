package dev.reprise.internal.state.clock;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Has the calls of the JDK's clocks, and the references to them, lead to {@link LawClock}, in each class that can see it. */
final class ClockRedirector implements ClassFileTransformer {
    private static final String TARGET = Type.getInternalName(LawClock.class);
    private static final Set<String> CLOCKS = Set.of(
            "java/lang/System.nanoTime()J",
            "java/lang/System.currentTimeMillis()J",
            "java/time/Instant.now()Ljava/time/Instant;");

    /** Reprise's own, which may run inside a law, and must have the real time. */
    private static final Pattern OWN =
            Pattern.compile("dev/reprise/(internal|kernel|cli|injection/internal/(?!workload))/?.*");

    /** The place of the major version's low byte. */
    private static final int VERSION = 7;

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] code) {
        if (name == null || !seesTheClock(loader) || OWN.matcher(name).matches()) {
            return null;
        }
        String text = new String(code, ISO_8859_1);
        if (!text.contains("nanoTime") && !text.contains("currentTimeMillis") && !text.contains("java/time/Instant")) {
            return null;
        }
        // ASM refuses a version that is newer than itself, though all that it need do is copy.
        byte[] readable = code.clone();
        readable[VERSION] = (byte) Math.min(code[VERSION], Opcodes.V17);
        ClassReader reader = new ClassReader(readable);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access,
                            String method,
                            String descriptor,
                            @Nullable String signature,
                            String @Nullable [] exceptions) {
                        return new Calls(super.visitMethod(access, method, descriptor, signature, exceptions));
                    }
                },
                0);
        byte[] redirected = writer.toByteArray();
        redirected[VERSION] = code[VERSION];
        return redirected;
    }

    private static boolean seesTheClock(@Nullable ClassLoader loader) {
        return loader != null && (loader.equals(LawClock.class.getClassLoader()) || seesTheClock(loader.getParent()));
    }

    private static final class Calls extends MethodVisitor {
        Calls(MethodVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            super.visitMethodInsn(
                    opcode,
                    CLOCKS.contains(owner + '.' + name + descriptor) ? TARGET : owner,
                    name,
                    descriptor,
                    isInterface);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            Object[] redirected = arguments.clone();
            for (int i = 0; i < redirected.length; i++) {
                if (redirected[i] instanceof Handle target
                        && CLOCKS.contains(target.getOwner() + '.' + target.getName() + target.getDesc())) {
                    redirected[i] = new Handle(target.getTag(), TARGET, target.getName(), target.getDesc(), false);
                }
            }
            super.visitInvokeDynamicInsn(name, descriptor, bootstrap, redirected);
        }
    }
}
