package dev.reprise.internal.recovery.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.FaultProfile;
import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.policy.Prior;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorePoolTest {
    private final CorePool pool =
            new CorePool(new int[] {4, 6, 8}, Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4), 100);
    private final Core first = pool.core(0);

    private List<Integer> slots() {
        return List.of(pool.home(), pool.partner());
    }

    @Test
    void jobsGoToTheBestCoresAndAHealthyOneAloneIsBetterThanOneWithASuspect() {
        assertThat(slots()).containsExactly(0, 1);
        pool.suspect(first, true, 0);
        assertThat(slots()).containsExactly(1, 2);
        pool.suspect(pool.core(1), true, 0);
        assertThat(slots()).containsExactly(2, 2);
        pool.suspect(pool.core(2), true, 0);
        assertThat(slots()).containsExactly(0, 1);
        assertThat(pool.spare(0)).isEqualTo(-1);
    }

    @Test
    void theLastCoreStaysInUseUntilAnotherReturns() {
        pool.takeOut(first, FaultType.PERMANENT);
        pool.unreachable(1);
        pool.unreachable(2);
        pool.takeOut(pool.core(2), FaultType.PERMANENT);
        assertThat(IntStream.range(0, 3).mapToObj(core -> pool.core(core).state()))
                .containsExactly(Health.CoreState.QUARANTINED, Health.CoreState.UNAVAILABLE, Health.CoreState.FAULTY);

        pool.clear(first);

        assertThat(pool.core(2).state()).isEqualTo(Health.CoreState.QUARANTINED);
    }

    /** Each letter is a round of 25 ns, passed or failed. */
    @ParameterizedTest
    @CsvSource({
        "seen, pppp, HEALTHY, TRANSIENT",
        "seen, ffpp, HEALTHY, TRANSIENT",
        "seen, ffff, QUARANTINED, PERMANENT",
        "seen, pf, QUARANTINED, INTERMITTENT",
        "unseen, pppp, HEALTHY,",
        "unseen, pfppp, HEALTHY, TRANSIENT",
        "probation, pppp, HEALTHY,",
        "probation, ppf, QUARANTINED, INTERMITTENT"
    })
    void diagnosisEndsAsTheRoundsSay(String start, String rounds, Health.CoreState state, FaultType fault) {
        if (start.equals("probation")) {
            pool.putOnProbation(first);
        } else {
            pool.suspect(first, start.equals("seen"), 0);
        }
        for (char round : rounds.toCharArray()) {
            assertThat(pool.diagnosed(first)).isFalse();
            first.diagnosis.observe(round == 'p', 25);
        }
        long[] words = new long[pool.words()];
        pool.save(words, 0);
        CorePool loaded = pool.blankCopy();
        loaded.load(words, 0);

        for (CorePool each : List.of(pool, loaded)) {
            assertThat(each.diagnosed(each.core(0))).isTrue();
            each.conclude(each.core(0));
            assertThat(Arrays.asList(each.core(0).state(), each.core(0).fault()))
                    .containsExactly(state, fault);
        }
    }
}
