package dev.reprise.internal.state.code;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The code of one class that is not the JDK's. One thread at a time. */
public final class ClassFile {
    private static final Pattern DESCRIPTOR = Pattern.compile("L([^;<>():]+)[;<]");

    // Tags of the constant pool.
    private static final int UTF8 = 1;
    private static final int CLASS = 7;

    /** The place of the major version's low byte. */
    private static final int VERSION = 7;

    private final long checksum;
    private final ClassReader reader;
    private @Nullable ClassNode node;

    private ClassFile(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        checksum = crc.getValue();
        // ASM refuses a version that is newer than itself, though it can read all that is needed here.
        bytes[VERSION] = (byte) Math.min(bytes[VERSION], Opcodes.V17);
        reader = new ClassReader(bytes);
    }

    /** Empty for a class of the JDK's, and where the loader has no such file or it cannot be read. */
    public static Optional<ClassFile> of(String name, @Nullable ClassLoader loader) {
        if (loader == null || isJdk(name)) {
            return Optional.empty();
        }
        try (InputStream bytes = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
            return bytes == null ? Optional.empty() : Optional.of(new ClassFile(bytes.readAllBytes()));
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    public static boolean isJdk(String className) {
        return className.startsWith("java.")
                || className.startsWith("javax.")
                || className.startsWith("jdk.")
                || className.startsWith("sun.")
                || className.startsWith("com.sun.");
    }

    /** A class's name as {@link Class#getName} has it. */
    static String nameOf(String internalName) {
        return internalName.replace('/', '.');
    }

    /** Of all its bytes. */
    public long checksum() {
        return checksum;
    }

    /** Its superclass, and then its interfaces. */
    List<String> supertypes() {
        List<String> names = new ArrayList<>();
        names.add(nameOf(Objects.requireNonNullElse(reader.getSuperName(), "java/lang/Object")));
        for (String name : reader.getInterfaces()) {
            names.add(nameOf(name));
        }
        return names;
    }

    /** Every class that it names, in code or in a signature. */
    Set<String> mentions() {
        Set<String> names = new LinkedHashSet<>();
        char[] scratch = new char[reader.getMaxStringLength()];
        for (int item = 1; item < reader.getItemCount(); item++) {
            int at = reader.getItem(item);
            int tag = at == 0 ? 0 : reader.readByte(at - 1);
            if (tag == CLASS && !reader.readUTF8(at, scratch).startsWith("[")) {
                names.add(nameOf(reader.readUTF8(at, scratch)));
            } else if (tag == UTF8) {
                DESCRIPTOR
                        .matcher(new String(reader.readBytes(at + 2, reader.readUnsignedShort(at)), UTF_8))
                        .results()
                        .forEach(found -> names.add(nameOf(found.group(1))));
            }
        }
        return names;
    }

    /** How many instructions a method has; 0 if the class lacks it. */
    public int lengthOf(String name, String descriptor) {
        MethodNode method = method(name, descriptor);
        return method == null ? 0 : method.instructions.size();
    }

    @Nullable
    MethodNode method(String name, String descriptor) {
        for (MethodNode method : node().methods) {
            if (method.name.equals(name) && method.desc.equals(descriptor)) {
                return method;
            }
        }
        return null;
    }

    ClassNode node() {
        if (node == null) {
            node = new ClassNode();
            reader.accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        }
        return node;
    }
}
