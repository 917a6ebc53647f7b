package dev.reprise.internal.selftest;

import dev.reprise.internal.base.hash.Hashes;

/** The answers of a row of blocks. Each has a seal, and either one mends the other. Any thread, once all are kept. */
final class Answers {
    private final long[] answers;
    private final long[] seals;

    Answers(int blocks) {
        answers = new long[blocks];
        seals = new long[blocks];
    }

    void keep(int block, long answer) {
        answers[block] = answer;
        seals[block] = Hashes.mix(answer);
    }

    /** Whether a result speaks for the core that gave it. */
    boolean accept(int block, long result) {
        boolean sound = Hashes.mix(answers[block]) == seals[block];
        boolean right = result == answers[block] || Hashes.mix(result) == seals[block];
        if (right && !sound) {
            keep(block, result);
        }
        // If both are damaged, nobody knows the answer, and the block is no test.
        return right || !(sound || isOneFlipFromSound(block));
    }

    /** Whether one of the two is still right, so that a result which fits neither is wrong. */
    private boolean isOneFlipFromSound(int block) {
        boolean near = Long.bitCount(Hashes.mix(answers[block]) ^ seals[block]) == 1;
        for (int bit = 0; bit < Long.SIZE; bit++) {
            near |= Hashes.mix(answers[block] ^ 1L << bit) == seals[block];
        }
        return near;
    }
}
