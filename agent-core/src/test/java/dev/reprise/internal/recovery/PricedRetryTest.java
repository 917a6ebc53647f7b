package dev.reprise.internal.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Retry;
import dev.reprise.internal.state.replica.RunEnd;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Adaptive retry where the fail-safe is all that would follow it. */
class PricedRetryTest {
    private final Bench bench = new Bench(1);

    @ParameterizedTest
    @CsvSource({"EVIDENCE, PERSIST, false", "PRICED, RETRY, true"})
    void onOneCoreThePeriodOutlastsAFault(Policy policy, RecoveryResult.Rung rung, boolean covered) {
        bench.policy = policy;

        RecoveryResult result = bench.recover(Retry.adaptive(), time -> time < 400_000);

        assertThat(result.rung).isEqualTo(rung);
        assertThat(result.periodNanos > 400_000).isEqualTo(covered);
    }

    @Test
    void aFaultThatStaysIsGivenUpAtThePeriodsEndAndSoonerIfTheFailSafeIsCheap() {
        RecoveryResult usual = bench.recover(Retry.adaptive(), time -> true);
        RecoveryResult cheap = new Bench(1).recover(Retry.adaptive(Duration.ofMillis(1)), time -> true);

        assertThat(usual.rung).isEqualTo(RecoveryResult.Rung.FAIL_SAFE);
        assertThat(usual.nanos)
                .isBetween(usual.periodNanos - Bench.GUARD_NANOS, usual.periodNanos + Bench.GUARD_NANOS)
                .isLessThan(bench.deadline / 2);
        assertThat(cheap.nanos).isLessThan(usual.nanos / 4);
    }

    @Test
    void thePeriodFollowsTheFaultsThatHaveBeenSeen() {
        assertThat(periodAfter(300_000)).isGreaterThan(2 * periodAfter(10_000));
    }

    @Test
    void withASpareThePeriodIsWeighedAgainstTheRestart() {
        RecoveryResult result = new Bench(2).recover(Retry.adaptive(), time -> time < 400_000);

        assertThat(result.rung).isEqualTo(RecoveryResult.Rung.RESTART);
        assertThat(result.nanos).isLessThan(200_000);
    }

    @Test
    void aStepIsRetriedWhileTheGuardFailsAndRolledBackAsSoonAsItFailsOnASoundCore() {
        bench.steps = 4;
        bench.spoiled = RunEnd.of(RunEnd.Kind.REJECTED, 3, 0);
        bench.latent = true;

        RecoveryResult result = bench.recover(Retry.adaptive(), time -> time < 400_000);

        assertThat(result.rung).isEqualTo(RecoveryResult.Rung.ROLLBACK);
        assertThat(bench.runs).isEqualTo(2);
    }

    /** A guard takes 20 µs, and a restart 21 µs more than a retry. */
    @ParameterizedTest
    @CsvSource({"2000, RETRY", "300000, RESTART"})
    void withASpareItLearnsToOutlastOnlyShortFaults(long activeNanos, RecoveryResult.Rung rung) {
        Bench learner = new Bench(2);
        learn(learner, activeNanos);

        assertThat(learner.recover(Retry.adaptive(), time -> time < activeNanos).rung)
                .isEqualTo(rung);
    }

    private static long periodAfter(long activeNanos) {
        return learn(new Bench(1), activeNanos);
    }

    /** Returns the last period. */
    private static long learn(Bench learner, long activeNanos) {
        long period = 0;
        for (int fault = 0; fault < 200; fault++) {
            learner.pool.core(0).busyNanos += 1_000_000_000;
            period = learner.recover(Retry.adaptive(), time -> time < activeNanos).periodNanos;
            learner.diagnose();
        }
        return period;
    }
}
