package dev.reprise.internal.recovery;

import dev.reprise.internal.pool.Core;
import dev.reprise.internal.replica.Origin;
import dev.reprise.internal.retry.Classifier;
import dev.reprise.internal.retry.ExpectedLoss;
import dev.reprise.internal.retry.Rate;
import dev.reprise.internal.retry.RecurrenceLoss;
import dev.reprise.internal.retry.UnknownFaultLoss;

/** The first rung: is the fault new or a recurrence, and so for how long is a retry worth it? */
final class Classification {
    private final UnknownFaultLoss unknown = new UnknownFaultLoss();
    private final RecurrenceLoss recurring = new RecurrenceLoss();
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
            episode.pool.estimate(episode.pool.core(situation.cores[likeliest]), rates);
            result.periodNanos = adaptivePeriod(episode);
        } else if (retry.kind() == RetryRule.Kind.FIXED_TIME) {
            result.periodNanos = retry.limit();
        }
    }

    private long adaptivePeriod(Episode episode) {
        long remaining = Math.max(1, episode.plan(Origin.FAILED_STEP));
        long restart = Restart.workNanos(episode);
        ExpectedLoss loss = (episode.result.recurrence ? recurring : unknown)
                .given(rates, (double) remaining, (double) restart, (double) Restart.setupNanos(episode));
        return (long) loss.bestPeriod((double) Retrying.failedAttemptNanos(episode));
    }
}
