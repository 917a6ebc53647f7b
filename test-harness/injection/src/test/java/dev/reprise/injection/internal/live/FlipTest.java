package dev.reprise.injection.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.injection.internal.model.Registers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FlipTest {
    @Test
    void everyBitOfEveryRegisterHasAPlaceOfItsOwn() {
        // As sys/user.h has them: user_regs_struct, and xmm_space in user_fpregs_struct.
        assertThat(List.of(
                        new Flip(0, 0),
                        new Flip(10, 9),
                        new Flip(14, 63),
                        new Flip(15, 0),
                        new Flip(16, 0),
                        new Flip(31, 127)))
                .map(flip -> flip + " at " + flip.offset())
                .containsExactly(
                        "bit 0 of r15 at 0",
                        "bit 9 of rax at 81",
                        "bit 63 of rdi at 119",
                        "bit 0 of rsp at 152",
                        "bit 0 of xmm0 at 160",
                        "bit 127 of xmm15 at 415");
    }

    @Test
    void eachKindDrawsAllOfItsOwnRegistersAndNoOthers() {
        SplittableRandom random = new SplittableRandom(1);
        Function<Registers, List<Flip>> all = kinds -> Stream.generate(() -> Flip.draw(random, kinds))
                .limit(100_000)
                .distinct()
                .toList();
        assertThat(all.apply(Registers.GENERAL)).hasSize(16 * 64).allMatch(Flip::isGeneral);
        assertThat(all.apply(Registers.FLOATING)).hasSize(16 * 128).noneMatch(Flip::isGeneral);
        assertThat(all.apply(Registers.ANY)).hasSize(16 * 64 + 16 * 128);
    }

    @Test
    void anotherSystemIsToldWhy() {
        assertThatThrownBy(() -> Tracer.requireSupport("register", "Mac OS X", "aarch64"))
                .hasMessageContaining("needs Linux on x86-64, but this is Mac OS X on aarch64");
        assertThatThrownBy(() -> Tracer.requireSupport("register", "Linux", "aarch64"))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
