package dev.reprise.internal.state.code;

import dev.reprise.internal.selftest.units.Unit;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;

/** Finds the units that a law's step may use, from its bytecode. A call that cannot be followed may use any. */
public final class UnitsUsed {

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

    /** @param fusesInHardware whether {@link Math#fma} is an instruction, and not a routine of the JDK's */
    public static Set<Unit> by(Reach reach, boolean fusesInHardware) {
        Set<Unit> units = reach.isWhole() ? EnumSet.noneOf(Unit.class) : EnumSet.allOf(Unit.class);
        reach.methods.forEach(method -> addInstructions(method.node().instructions, units));
        reach.openCalls.keySet().forEach(call -> units.addAll(ofCall(call, fusesInHardware)));
        if (!fusesInHardware) {
            units.remove(Unit.FMA);
        }
        if (units.contains(Unit.MATH)) {
            units.remove(Unit.SELECT);
        }
        return units;
    }

    private static void addInstructions(InsnList instructions, Set<Unit> units) {
        boolean loops = false;
        boolean stores = false;
        for (AbstractInsnNode instruction : instructions) {
            int opcode = instruction.getOpcode();
            Unit unit = ofOpcode(opcode);
            if (unit != null) {
                units.add(unit);
            }
            loops |= instruction instanceof JumpInsnNode jump
                    && instructions.indexOf(jump.label) < instructions.indexOf(jump);
            stores |= opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE && opcode != Opcodes.AASTORE;
        }
        // Whether the JIT does vectorise it cannot be known here.
        if (loops && stores) {
            units.add(Unit.VECTOR);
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

    private static Set<Unit> ofCall(Reach.Call call, boolean fusesInHardware) {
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
    private static Set<Unit> ofRoutine(Reach.Call call) {
        return call.descriptor().matches(".*[DF].*")
                ? Set.of(Unit.MATH, Unit.FLOAT_ADD, Unit.FLOAT_MULTIPLY)
                : Set.of(Unit.SELECT, Unit.INT_ADD, Unit.INT_MULTIPLY, Unit.INT_DIVIDE);
    }
}
