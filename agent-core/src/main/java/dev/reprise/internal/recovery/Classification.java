package dev.reprise.internal.recovery;

import dev.reprise.internal.recovery.policy.Classifier;
import dev.reprise.internal.recovery.policy.ExpectedLoss;
import dev.reprise.internal.recovery.policy.FailSafeLoss;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.policy.RecurrenceLoss;
import dev.reprise.internal.recovery.policy.UnknownFaultLoss;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.state.replica.Origin;

/** The first rung: is the fault new or a recurrence, and so for how long is a retry worth it? */
final class Classification {
    /** Beyond any deadline, and safe to add to a time. */
    private static final double LONGEST_NANOS = 1e17;

    private final UnknownFaultLoss unknown = new UnknownFaultLoss();
    private final RecurrenceLoss recurring = new RecurrenceLoss();
    private final FailSafeLoss failSafe = new FailSafeLoss();
    private final double[] rates = new double[Rate.COUNT];

    void classify(Episode episode) {
        Situation situation = episode.situation;
        RecoveryResult result = episode.result;
        int failed = episode.failed();
        int likeliest = failed == 0b10 ? 1 : 0;
        for (int replica = 0; replica < 2; replica++) {
            if (replica == 1 && !episode.crossCore()) {
                episode.repeated[1] = episode.repeated[0];
                break;
            }
            Core core = episode.pool.core(situation.cores[replica]);
            episode.pool.estimate(core, rates);
            episode.repeated[replica] =
                    core.classifier.repeated(rates, (double) core.busyNanos, result.error.ordinal());
            // After a mismatch across cores, either may be at fault. One with a like fault behind it is the likelier.
            if (failed == 0 && episode.repeated[replica] != Classifier.NEW) {
                likeliest = replica;
            }
        }
        result.recurrence = episode.repeated[likeliest] != Classifier.NEW;
        RetryRule retry = episode.rules.retry();
        if (retry.kind() == RetryRule.Kind.ADAPTIVE && !episode.hopeless()) {
            Core core = episode.pool.core(situation.cores[likeliest]);
            episode.pool.estimate(core, rates);
            failSafe.knowing(core.estimator, result.recurrence);
            episode.beforeRestartNanos = againstRestart(episode);
            boolean lastResort = episode.policy.pricesFailSafe() && !Restart.possible(episode);
            result.periodNanos = Math.max(episode.beforeRestartNanos, lastResort ? againstFailSafe(episode) : 0);
        } else {
            result.periodNanos = retry.kind() == RetryRule.Kind.FIXED_TIME ? retry.limit() : 0;
            episode.beforeRestartNanos = result.periodNanos;
        }
    }

    /** How long after the error a retry is worth more than the fail-safe, under the adaptive policy. */
    long againstFailSafe(Episode episode) {
        double period = failSafe.given(
                        rates,
                        (double) episode.runNanos,
                        (double) episode.rules.retry().limit(),
                        0)
                .bestPeriod();
        return (long) Math.min(period, LONGEST_NANOS);
    }

    private long againstRestart(Episode episode) {
        double attempt = (double) Retrying.failedAttemptNanos(episode);
        boolean hides = episode.policy.timesFaultsByGuards() && episode.guarded();
        double hidden = hides ? ExpectedLoss.hiddenWait(Rate.TRANSIENT_ACTIVE.of(rates), attempt) : 0;
        double remaining = Math.max(1, (double) episode.plan(Origin.FAILED_STEP) - hidden);
        long restart = Restart.workNanos(episode);
        ExpectedLoss loss = (episode.result.recurrence ? recurring : unknown)
                .given(rates, remaining, (double) restart, (double) Restart.setupNanos(episode));
        return (long) loss.bestPeriod(attempt);
    }
}
