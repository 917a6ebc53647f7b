package dev.reprise.internal.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Health;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.internal.recovery.policy.FaultType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a retry setting must not change: that an error is followed up, and what an agreement is worth. */
class RetrySafetyTest {
    private static final long GUARD = Bench.GUARD_NANOS;

    private final Bench bench = new Bench(1);

    @ParameterizedTest
    @CsvSource({"EVIDENCE, HEALTHY", "PRICED, SUSPECT"})
    void anErrorThatNoAttemptLookedIntoLeavesItsCoreUnderSuspicion(Policy policy, Health.CoreState state) {
        bench.policy = policy;

        assertThat(bench.recover(Retry.fixedCount(0), time -> true).winner).isNegative();

        assertThat(bench.pool.core(0).state()).isEqualTo(state);
        assertThat(bench.pool.core(0).diagnosis.proven()).isFalse();
    }

    /** Diagnosis would send the next jobs to a spare, and so waste what the retry saved. */
    @Test
    void aCoreWhoseFaultARetryOutlastedStaysInUse() {
        assertThat(bench.recover(Retry.fixedCount(5), time -> time < GUARD).winner)
                .isNotNegative();
        assertThat(bench.pool.core(0).state()).isEqualTo(Health.CoreState.HEALTHY);
    }

    /** The fault is benign during two guards, and comes back just for the run between them. */
    @ParameterizedTest
    @CsvSource({"EVIDENCE, true", "PRICED, false"})
    void oneRunBetweenTwoGuardsVerifiesNothingOnACoreWhoseFaultComesAndGoes(Policy policy, boolean wrong) {
        bench.policy = policy;
        bench.runNanos = 2 * GUARD;
        bench.pool.takeOut(bench.pool.core(0), FaultType.INTERMITTENT);

        RecoveryResult result = bench.recover(Retry.adaptive(), time -> time == GUARD);

        assertThat(result.winner).isNotNegative();
        assertThat(bench.verifiedWrong(result)).isEqualTo(wrong);
    }

    /** The guard misses this fault, which lasts into the first retry. */
    @ParameterizedTest
    @CsvSource({"EVIDENCE, true", "PRICED, false"})
    void aShortJobGetsTheFurtherRunAfterAnyMismatch(Policy policy, boolean wrong) {
        bench.policy = policy;
        RecoveryResult result = bench.recover(Retry.adaptive(), time -> time == GUARD);
        assertThat(result.winner).isNotNegative();
        assertThat(bench.verifiedWrong(result)).isEqualTo(wrong);
    }

    @Test
    void thatRunIsLeftOutWhereItWouldMissTheDeadline() {
        bench.deadline = 2 * GUARD + Bench.RUN_NANOS;
        assertThat(bench.recover(Retry.adaptive(), time -> false).winner).isNotNegative();
        assertThat(bench.now).isEqualTo(bench.deadline);
    }

    @Test
    void aFaultThatComesBackWithinOneRecoveryMakesItsCoreSuchAOne() {
        // The first attempt's second guard fails, and the next attempt's run is wrong.
        bench.runNanos = 2 * GUARD;
        long second = GUARD + bench.runNanos;
        RecoveryResult result = bench.recover(Retry.adaptive(), time -> time == second || time == second + 2 * GUARD);

        assertThat(result.winner).isNotNegative();
        assertThat(bench.verifiedWrong(result)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"TED", "TEM"})
    void aLongJobGetsTheFurtherRunOnlyIfItsErrorHasComeBack(Protection protection) {
        bench.runNanos = 2 * GUARD;
        bench.protection = protection;
        assertThat(bench.recover(Retry.fixedCount(1), time -> false).winner).isNotNegative();
        int usual = bench.runs;

        RecoveryResult again = bench.recover(Retry.fixedCount(1), time -> false);

        assertThat(again.recurrence).isTrue();
        assertThat(again.winner).isNotNegative();
        assertThat(bench.runs).isEqualTo(usual + 1);
    }
}
