package dev.reprise.internal.recovery.pool;

import static dev.reprise.Health.CoreState.FAULTY;
import static dev.reprise.Health.CoreState.HEALTHY;
import static dev.reprise.Health.CoreState.QUARANTINED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.FaultProfile;
import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedPoolTest {
    private final CorePool start =
            new CorePool(new int[] {4, 6, 8}, Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4), 100);
    private final SharedPool shared = new SharedPool(start);
    private final PoolCopy one = shared.first(start);
    private final PoolCopy other = shared.another();

    private static List<Health.CoreState> states(CorePool pool) {
        return IntStream.range(0, pool.size())
                .mapToObj(core -> pool.core(core).state())
                .toList();
    }

    private static void condemn(PoolCopy copy, int core) {
        copy.pool.takeOut(copy.pool.core(core), FaultType.PERMANENT);
    }

    @Test
    void aCoreThatOneCondemnsIsLeftByTheOther() {
        other.takeNews();
        condemn(one, 0);
        assertThat(other.hasNews()).isFalse();
        one.publish();
        other.takeNews();
        assertThat(other.pool.home()).isEqualTo(1);
        assertThat(other.pool.core(0).fault()).isEqualTo(FaultType.PERMANENT);
        assertThat(shared.healthyCores()).isEqualTo(2);
    }

    @Test
    void whereBothHaveChangedACoreTheWorseStateHolds() {
        condemn(one, 0);
        other.pool.suspect(other.pool.core(0), true, 0);
        one.pool.suspect(one.pool.core(1), true, 0);
        condemn(other, 1);
        one.publish();
        other.publish();
        assertThat(states(shared.latest())).containsExactly(QUARANTINED, QUARANTINED, HEALTHY);
    }

    @Test
    void aStaleCopyDoesNotUndoAnOperatorsClearing() {
        condemn(one, 0);
        one.publish();
        other.takeNews();
        one.pool.clear(one.pool.core(0));
        one.publish();
        other.publish();
        assertThat(states(shared.latest())).containsOnly(HEALTHY);
    }

    @Test
    void theLastCoreStaysInUseThoughEachTookOutWhatTheOtherLeft() {
        condemn(one, 0);
        condemn(one, 1);
        condemn(other, 2);
        one.publish();
        other.publish();
        assertThat(states(shared.latest())).containsExactly(QUARANTINED, QUARANTINED, FAULTY);
    }

    @Test
    void whatTheyLearnAddsUpAsIfOneHadSeenItAll() {
        CorePool twin = start.blankCopy();
        SplittableRandom random = new SplittableRandom(17);
        for (int i = 0; i < 2_000; i++) {
            PoolCopy copy = random.nextBoolean() ? one : other;
            int core = random.nextInt(3);
            long nanos = random.nextInt(1_000_000);
            for (CorePool pool : List.of(copy.pool, twin)) {
                pool.core(core).busyNanos += nanos;
                pool.core(core).classifier.diagnosed(FaultType.TRANSIENT, nanos / 7.0, 0);
            }
            switch (random.nextInt(4)) {
                case 0 -> copy.publish();
                case 1 -> copy.takeNews();
                default -> {}
            }
        }
        one.publish();
        other.publish();
        CorePool merged = shared.latest();
        double[] expected = new double[Rate.COUNT];
        double[] rates = new double[Rate.COUNT];
        for (int core = 0; core < 3; core++) {
            assertThat(merged.core(core).busyNanos).isEqualTo(twin.core(core).busyNanos);
            assertThat(merged.core(core).classifier.classified())
                    .isEqualTo(twin.core(core).classifier.classified());
            twin.estimate(twin.core(core), expected);
            merged.estimate(merged.core(core), rates);
            for (int rate = 0; rate < Rate.COUNT; rate++) {
                assertThat(rates[rate] / expected[rate]).isBetween(0.999, 1.001);
            }
        }
    }

    @Test
    void threadsOfDifferentRanksKeepApartOnTheCoresThatAreLeft() {
        one.prefer(0, CorePool.ANY);
        other.prefer(1, CorePool.ANY);
        assertThat(List.of(one.othersHomes(), other.othersHomes())).containsExactly(0b010, 0b001);
        condemn(one, 0);
        one.publish();
        other.takeNews();
        assertThat(List.of(one.othersHomes(), other.othersHomes())).containsExactly(0b100, 0b010);
        other.leaveHome();
        assertThat(one.othersHomes()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"2, -1, 2, 0, 7", "1, 0, 1, 1, 2", "0, 4, 0, 2, 5", "1, 5, 1, 0, 7", "3, 1, 0, 1, 3"})
    void partnersAreNamedByRank(int rank, int partners, int home, int partner, int forLanes) {
        start.prefer(rank, partners);
        assertThat(List.of(start.home(), start.partner(), start.forLanes())).containsExactly(home, partner, forLanes);
    }
}
