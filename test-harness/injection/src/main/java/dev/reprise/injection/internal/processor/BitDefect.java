package dev.reprise.injection.internal.processor;

import dev.reprise.internal.base.hash.Hashes;

/**
 * One bit of a unit's results is stuck or flipped, for a share of all operands.
 *
 * @param bit from 0 to 63; a narrower result has it modulo its width, so that every operation is exposed
 * @param salt decides which operands activate it
 */
public record BitDefect(Effect effect, int bit, double activation, long salt) implements Defect {

    @Override
    public long apply(int operation, long a, long b, long correct, int width) {
        long hash = Hashes.mix(Hashes.mix(salt + a) + b * 0x9e3779b97f4a7c15L + operation);
        return (double) (hash >>> 11) < activation * 0x1p53 ? effect.on(correct, bit, width) : correct;
    }
}
