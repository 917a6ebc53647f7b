package dev.reprise.injection.internal.live;

import dev.reprise.injection.internal.model.Registers;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * One bit of one of x86-64's registers.
 *
 * @param register the 16 general registers, in the order in which {@code ptrace} gives them, and then xmm0 to xmm15
 */
record Flip(int register, int bit) {
    private static final List<String> GENERAL =
            List.of("r15 r14 r13 r12 rbp rbx r11 r10 r9 r8 rax rcx rdx rsi rdi rsp".split(" "));
    private static final int EACH = 16;

    /** Four other words lie between rdi and rsp. */
    private static final int RSP_WORD = 19;

    /** Where xmm0 lies in the area that {@code fxsave} writes. */
    private static final int XMM_BYTE = 160;

    /** Each register of the chosen kinds is as likely as any other, and so is each of its bits. */
    static Flip draw(RandomGenerator random, Registers kinds) {
        int register =
                random.nextInt(kinds == Registers.FLOATING ? EACH : 0, kinds == Registers.GENERAL ? EACH : 2 * EACH);
        return new Flip(register, random.nextInt(register < EACH ? Long.SIZE : 2 * Long.SIZE));
    }

    boolean isGeneral() {
        return register < EACH;
    }

    /** Its byte among the general registers, or among the floating-point ones. */
    int offset() {
        int start = isGeneral()
                ? Long.BYTES * (register == EACH - 1 ? RSP_WORD : register)
                : XMM_BYTE + 2 * Long.BYTES * (register - EACH);
        return start + bit / Byte.SIZE;
    }

    @Override
    public String toString() {
        return "bit " + bit + " of " + (isGeneral() ? GENERAL.get(register) : "xmm" + (register - EACH));
    }
}
