package dev.reprise.internal.state.code;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The parts of a class file that tell what the class uses. Chapter 4 of the JVM's specification has the format. Immutable. */
public final class ClassFile {
    private static final Pattern DESCRIPTOR = Pattern.compile("L([^;<>():]+)[;<]");
    private static final int UTF8 = 1;
    private static final int CLASS = 7;
    private static final int METHOD_HANDLE = 15;
    private static final int IFEQ = 153;
    private static final int GOTO = 167;
    private static final int GETSTATIC = 178;
    private static final int PUTSTATIC = 179;
    private static final int INVOKEVIRTUAL = 182;
    private static final int INVOKEINTERFACE = 185;
    private static final int INVOKEDYNAMIC = 186;
    private static final int WIDE = 196;

    /** The length of each instruction, by its opcode; 0 where that varies. */
    private static final String LENGTHS =
            "1".repeat(16) + "23233" + "2".repeat(5) + "1".repeat(28) + "2".repeat(5) + "1".repeat(73) + "3"
                    + "1".repeat(20) + "3".repeat(16) + "200" + "1".repeat(6) + "3".repeat(7) + "55323113311043355";

    /** A field or a method that an instruction names. Its owner has dots in its name. */
    public record Use(String owner, String name, String descriptor) {
        public boolean isMethod() {
            return descriptor.startsWith("(");
        }
    }

    private final ByteBuffer in;
    /** Where each constant starts, at its tag. */
    private final int[] constants;

    private final List<String> supertypes = new ArrayList<>();
    private final Map<String, ByteBuffer> code = new HashMap<>();

    private ClassFile(byte[] bytes) {
        in = ByteBuffer.wrap(bytes).position(8);
        constants = new int[in.getChar()];
        for (int i = 1; i < constants.length; i++) {
            constants[i] = in.position();
            int tag = in.get();
            skip(
                    switch (tag) {
                        case UTF8 -> in.getChar();
                        case 5, 6 -> 8;
                        case CLASS, 8, 16, 19, 20 -> 2;
                        case METHOD_HANDLE -> 3;
                        default -> 4;
                    });
            i += tag == 5 || tag == 6 ? 1 : 0;
        }
        skip(4);
        int parent = in.getChar();
        supertypes.add(parent == 0 ? Object.class.getName() : className(parent));
        for (int left = in.getChar(); left > 0; left--) {
            supertypes.add(className(in.getChar()));
        }
        readMembers();
        readMembers();
    }

    /** Empty for a class of the JDK's, and where the loader has no such file or it cannot be read. */
    public static Optional<ClassFile> of(String name, @Nullable ClassLoader loader) {
        String file = name.replace('.', '/') + ".class";
        if (loader == null || isJdk(name)) {
            return Optional.empty();
        }
        try (InputStream bytes = loader.getResourceAsStream(file)) {
            return bytes == null ? Optional.empty() : Optional.of(new ClassFile(bytes.readAllBytes()));
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    /** Of all its bytes. */
    public long checksum() {
        CRC32C crc = new CRC32C();
        crc.update(in.array());
        return crc.getValue();
    }

    public static boolean isJdk(String className) {
        return Stream.of("java.", "javax.", "jdk.", "sun.", "com.sun.").anyMatch(className::startsWith);
    }

    /** Its superclass, and then its interfaces. */
    public List<String> supertypes() {
        return Collections.unmodifiableList(supertypes);
    }

    /** Every class that it names, in code or in a signature. */
    public Set<String> mentions() {
        Set<String> names = new LinkedHashSet<>();
        for (int i = 1; i < constants.length; i++) {
            if (tag(i) == CLASS && !className(i).startsWith("[")) {
                names.add(className(i));
            } else if (tag(i) == UTF8) {
                DESCRIPTOR
                        .matcher(text(i))
                        .results()
                        .forEach(found -> names.add(found.group(1).replace('/', '.')));
            }
        }
        return names;
    }

    public boolean declares(Use method) {
        return code.containsKey(method.name() + method.descriptor());
    }

    /** The static fields and the methods that a method uses. Making any lambda counts as calling all of the class's. */
    public List<Use> usesOf(Use method) {
        List<Use> uses = new ArrayList<>();
        ByteBuffer body = bodyOf(method);
        for (int at : instructions(body)) {
            int opcode = body.get(at) & 0xff;
            if (opcode == GETSTATIC || opcode == PUTSTATIC || (opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE)) {
                uses.add(use(body.getChar(at + 1)));
            } else if (opcode == INVOKEDYNAMIC) {
                IntStream.range(1, constants.length)
                        .filter(i -> tag(i) == METHOD_HANDLE)
                        .mapToObj(i -> use(in.getChar(constants[i] + 2)))
                        .filter(Use::isMethod)
                        .forEach(uses::add);
            }
        }
        return uses;
    }

    /** How many instructions a method has; 0 if the class lacks it. */
    public int lengthOf(Use method) {
        return instructions(bodyOf(method)).size();
    }

    /** The opcodes of a method's instructions. A wide one counts as the one that it widens. */
    BitSet opcodesOf(Use method) {
        ByteBuffer body = bodyOf(method);
        BitSet opcodes = new BitSet();
        instructions(body).forEach(at -> opcodes.set(body.get((body.get(at) & 0xff) == WIDE ? at + 1 : at) & 0xff));
        return opcodes;
    }

    boolean writesStatic(Use method) {
        return opcodesOf(method).get(PUTSTATIC);
    }

    /** Whether a method has a branch that leads back. */
    boolean loops(Use method) {
        ByteBuffer body = bodyOf(method);
        return instructions(body).stream().anyMatch(at -> {
            int opcode = body.get(at) & 0xff;
            return opcode >= IFEQ && opcode <= GOTO && body.getShort(at + 1) < 0;
        });
    }

    private ByteBuffer bodyOf(Use method) {
        return code.getOrDefault(method.name() + method.descriptor(), ByteBuffer.allocate(0));
    }

    private static List<Integer> instructions(ByteBuffer body) {
        List<Integer> starts = new ArrayList<>();
        for (int at = 0; at < body.limit(); ) {
            starts.add(at);
            int opcode = body.get(at) & 0xff;
            int table = (at + 4) & ~3;
            at = switch (opcode) {
                case 170 -> table + 16 + 4 * (body.getInt(table + 8) - body.getInt(table + 4));
                case 171 -> table + 8 + 8 * body.getInt(table + 4);
                case WIDE -> at + ((body.get(at + 1) & 0xff) == 132 ? 6 : 4);
                default -> at + LENGTHS.charAt(opcode) - '0';
            };
        }
        return starts;
    }

    private void readMembers() {
        for (int members = in.getChar(); members > 0; members--) {
            skip(2);
            String signature = text(in.getChar()) + text(in.getChar());
            for (int attributes = in.getChar(); attributes > 0; attributes--) {
                boolean isCode = text(in.getChar()).equals("Code");
                int length = in.getInt();
                if (isCode) {
                    code.put(signature, in.slice(in.position() + 8, in.getInt(in.position() + 4)));
                }
                skip(length);
            }
        }
    }

    private Use use(int reference) {
        int nameAndType = constants[in.getChar(constants[reference] + 3)];
        return new Use(
                className(in.getChar(constants[reference] + 1)),
                text(in.getChar(nameAndType + 1)),
                text(in.getChar(nameAndType + 3)));
    }

    private int tag(int constant) {
        return constants[constant] == 0 ? 0 : in.get(constants[constant]);
    }

    private String className(int constant) {
        return text(in.getChar(constants[constant] + 1)).replace('/', '.');
    }

    private String text(int constant) {
        return UTF_8.decode(in.slice(constants[constant] + 3, in.getChar(constants[constant] + 1)))
                .toString();
    }

    private void skip(int bytes) {
        in.position(in.position() + bytes);
    }
}
