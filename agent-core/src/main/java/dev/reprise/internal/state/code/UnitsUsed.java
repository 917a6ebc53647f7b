package dev.reprise.internal.state.code;

import dev.reprise.internal.selftest.units.Unit;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the units that a law's step may use, from its bytecode. A call that cannot be followed may use any. */
public final class UnitsUsed {
    /** The instructions from {@code iastore} to {@code dastore}, and from {@code bastore} to {@code sastore}. */
    private static final int[] ARRAY_STORES = {79, 80, 81, 82, 84, 85, 86};

    /** Calls that move data or make an exception, and work nothing out. */
    private static final Pattern HARMLESS = Pattern.compile("dev\\.reprise\\.Tick\\.\\w+|java\\.lang\\.invoke\\..*"
            + "|java\\.[\\w.]*(Exception|Error|Object|Record|Enum)\\.<init>|.*\\.(getClass|ordinal)|\\[.*\\.clone"
            + "|java\\.lang\\.(System\\.arraycopy|StringBuilder\\.(<init>|append|toString))"
            + "|java\\.util\\.(Objects\\.requireNonNull|Arrays\\.(fill|copyOf|copyOfRange))"
            + "|java\\.lang\\.(Double|Float)\\.\\w+Bits\\w*|java\\.lang\\.reflect\\.Array\\.\\w+"
            + "|java\\.lang\\.(Double\\.double|Float\\.float|Integer\\.int|Long\\.long|Boolean\\.boolean)Value");

    /** Calls that only count, hash and compare, since they take no function of the caller's. */
    private static final Pattern KEEPS_BOOKS = Pattern.compile(
            "java\\.lang\\.(Double|Float|Integer|Long|Boolean)\\.valueOf\\([DFIJZ].*"
                    + "|java\\.util\\.\\w*(List|Set|Map|Deque|Queue|Collection|Iterator|Optional)(\\$Entry)?\\.(?!.*(function|Comparator|stream)).*");

    private static final Pattern COMPARES =
            Pattern.compile("java\\.lang\\.(Double|Float|Integer|Long)\\.(isNaN|isFinite|isInfinite|compare)");
    private static final Pattern SELECTS = Pattern.compile("min|max|abs|clamp|copySign|signum|floor|ceil|rint");

    private UnitsUsed() {}

    /**
     * @param held the classes whose objects the law holds
     * @param fusesInHardware whether {@link Math#fma} is an instruction, and not a routine of the JDK's
     */
    public static Set<Unit> by(Class<?> law, Collection<Class<?>> held, boolean fusesInHardware) {
        Reach reach = withAllThatItMakes(law, held);
        Set<Unit> units = reach.isWhole() ? EnumSet.noneOf(Unit.class) : EnumSet.allOf(Unit.class);
        for (ClassFile.Use method : reach.methods) {
            reach.file(method.owner()).ifPresent(file -> addInstructions(file, method, units));
        }
        reach.openCalls.forEach(call -> units.addAll(ofCall(call, fusesInHardware)));
        if (!fusesInHardware) {
            units.remove(Unit.FMA);
        }
        if (units.contains(Unit.MATH)) {
            units.remove(Unit.SELECT);
        }
        return units;
    }

    /** A step may call an object that it makes and does not keep. */
    private static Reach withAllThatItMakes(Class<?> law, Collection<Class<?>> held) {
        Set<Class<?>> receivers = new HashSet<>(held);
        receivers.add(law);
        while (true) {
            Reach reach = new Reach(law, Set.copyOf(receivers), name -> true);
            boolean more = false;
            for (ClassFile.Use method : reach.methods) {
                Class<?> made = method.name().equals("<init>") ? load(method.owner(), law) : null;
                more |= made != null && receivers.add(made);
            }
            if (!more || !reach.isWhole()) {
                return reach;
            }
        }
    }

    private static @Nullable Class<?> load(String name, Class<?> law) {
        try {
            return Class.forName(name, false, law.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            return null;
        }
    }

    private static void addInstructions(ClassFile file, ClassFile.Use method, Set<Unit> units) {
        BitSet opcodes = file.opcodesOf(method);
        for (int opcode = opcodes.nextSetBit(0); opcode >= 0; opcode = opcodes.nextSetBit(opcode + 1)) {
            Unit unit = ofOpcode(opcode);
            if (unit != null) {
                units.add(unit);
            }
        }
        // Whether the JIT does vectorise it cannot be known here.
        for (int store : ARRAY_STORES) {
            if (opcodes.get(store) && file.loops(method)) {
                units.add(Unit.VECTOR);
            }
        }
    }

    /** Chapter 7 of the JVM's specification has the numbers. Arithmetic comes in fours: int, long, float and double. */
    private static @Nullable Unit ofOpcode(int opcode) {
        boolean whole = opcode % 4 < 2;
        if (opcode < 96 || opcode > 171) {
            return null;
        } else if (opcode < 104 || (opcode >= 116 && opcode < 120)) {
            return whole ? Unit.INT_ADD : Unit.FLOAT_ADD;
        } else if (opcode < 108) {
            return whole ? Unit.INT_MULTIPLY : Unit.FLOAT_MULTIPLY;
        } else if (opcode < 116) {
            return whole ? Unit.INT_DIVIDE : Unit.FLOAT_DIVIDE;
        } else if (opcode < 132) {
            return opcode < 126 ? Unit.SHIFT : Unit.LOGIC;
        } else if (opcode < 148) {
            return opcode == 132 ? Unit.INT_ADD : Unit.CONVERT;
        }
        return opcode < 165 || opcode >= 170 ? Unit.COMPARE : null;
    }

    private static Set<Unit> ofCall(ClassFile.Use call, boolean fusesInHardware) {
        String name = call.owner() + '.' + call.name();
        if (HARMLESS.matcher(name).matches()) {
            return Set.of();
        } else if (COMPARES.matcher(name).matches()) {
            return Set.of(Unit.COMPARE);
        } else if (KEEPS_BOOKS.matcher(name + call.descriptor()).matches()) {
            return Set.of(Unit.INT_ADD, Unit.INT_MULTIPLY, Unit.SHIFT, Unit.LOGIC, Unit.COMPARE);
        } else if (!call.owner().matches("java\\.lang\\.(Strict)?Math")
                || (call.name().equals("fma") && !fusesInHardware)) {
            return EnumSet.allOf(Unit.class);
        }
        return switch (call.name()) {
            case "sqrt" -> Set.of(Unit.FLOAT_DIVIDE);
            case "fma" -> Set.of(Unit.FMA);
            default -> SELECTS.matcher(call.name()).matches() ? Set.of(Unit.SELECT) : ofRoutine(call);
        };
    }

    /** The JDK works the other functions out with plain arithmetic, of the type that they give. */
    private static Set<Unit> ofRoutine(ClassFile.Use call) {
        return call.descriptor().matches(".*[DF].*")
                ? Set.of(Unit.MATH, Unit.FLOAT_ADD, Unit.FLOAT_MULTIPLY)
                : Set.of(Unit.SELECT, Unit.INT_ADD, Unit.INT_MULTIPLY, Unit.INT_DIVIDE);
    }
}
