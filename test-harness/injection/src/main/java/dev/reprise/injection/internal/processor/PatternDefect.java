package dev.reprise.injection.internal.processor;

import java.util.SplittableRandom;

/**
 * One bit of a unit's results is stuck or flipped, whenever some adjacent bits of each operand have certain values. So it is with a faulty
 * gate, which sees only a few neighbouring bits. Operands that are alike activate it alike, and random ones may hardly ever.
 */
public record PatternDefect(Effect effect, int bit, Window first, Window second) implements Defect {
    /** Adjacent bits of an operand, from the lowest up, and the value that they must have. */
    public record Window(int lowest, int length, long value) {
        private static Window in(long operand, int length, int operandBits, SplittableRandom random) {
            int lowest = random.nextInt(operandBits - length + 1);
            return new Window(lowest, length, bitsOf(operand, lowest, length));
        }

        private static long bitsOf(long operand, int lowest, int length) {
            return (operand >>> lowest) & ((1L << length) - 1);
        }

        boolean matches(long operand) {
            return bitsOf(operand, lowest, length) == value;
        }

        @Override
        public String toString() {
            return length == 0
                    ? "any bits"
                    : "0x" + Long.toHexString(value) + " in bits " + lowest + " to " + (lowest + length - 1);
        }
    }

    /** One that this operation activates. Its pattern has as many bits as make the share of random operands nearest the activation, and at most 64. */
    public static PatternDefect activatedBy(Operation operation, BitDefect like) {
        int bits = (int) Math.min(Long.SIZE, Math.round(-StrictMath.log(like.activation()) / StrictMath.log(2)));
        SplittableRandom random = new SplittableRandom(like.salt());
        return new PatternDefect(
                like.effect(),
                like.bit(),
                Window.in(operation.a(), bits - bits / 2, operation.operandBits(), random),
                Window.in(operation.b(), bits / 2, operation.operandBits(), random));
    }

    @Override
    public long apply(int operation, long a, long b, long correct, int width) {
        return first.matches(a) && second.matches(b) ? effect.on(correct, bit, width) : correct;
    }
}
