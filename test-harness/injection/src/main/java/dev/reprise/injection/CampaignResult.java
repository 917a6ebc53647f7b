package dev.reprise.injection;

import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.Interval;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;

/**
 * The outcomes of a campaign's trials. A trial counts under the first of wrong output, fail-safe, recovered and no effect
 * that applies to any of its jobs. The assertions throw {@link AssertionError}, so they suit any test framework.
 * Immutable, so any thread may call it.
 */
public final class CampaignResult {
    private final Setup setup;
    private final Tally tally;

    CampaignResult(Setup setup, Tally tally) {
        this.setup = setup;
        this.tally = tally;
    }

    /** How many trials ran. */
    public long trials() {
        return tally.trials();
    }

    /** The trials in which a wrong output reached the actuator. */
    public long wrongOutput() {
        return tally.count(TrialOutcome.WRONG_OUTPUT);
    }

    /** The other trials in which the fail-safe was called. */
    public long failSafe() {
        return tally.count(TrialOutcome.FAIL_SAFE);
    }

    /** The other trials in which a job was recovered. */
    public long recovered() {
        return tally.count(TrialOutcome.RECOVERED);
    }

    /** The trials in which no job had an error. */
    public long noEffect() {
        return tally.count(TrialOutcome.NO_EFFECT);
    }

    /**
     * An upper bound, at 95% confidence or more, for the share of trials with a wrong output. With none it is the one-sided
     * bound, about 3 divided by the trials. Otherwise it is the upper end of the two-sided interval.
     */
    public double wrongOutputBound() {
        return Interval.upperBound(wrongOutput(), trials());
    }

    /** Fails if any trial let a wrong output through, and tells of the first and how to run it alone. */
    public CampaignResult assertNoWrongOutput() {
        return assertNone(TrialOutcome.WRONG_OUTPUT, "let a wrong output through");
    }

    /** Fails unless every fault with an effect was recovered from, and some fault had one. */
    public CampaignResult assertAllRecovered() {
        assertNoWrongOutput().assertNone(TrialOutcome.FAIL_SAFE, "called the fail-safe");
        if (recovered() == 0) {
            throw new AssertionError("no fault had an effect in " + trials()
                    + " trials, so nothing was tested; aim the fault, or run more");
        }
        return this;
    }

    @Override
    public String toString() {
        return trials() + " trials: " + wrongOutput() + " wrong output, " + failSafe() + " fail-safe, " + recovered()
                + " recovered, " + noEffect() + " no effect";
    }

    private CampaignResult assertNone(TrialOutcome outcome, String what) {
        if (tally.count(outcome) == 0) {
            return this;
        }
        long first = tally.examples(outcome).get(0);
        try (Lab lab = new Lab()) {
            throw new AssertionError(
                    tally.count(outcome) + " of " + trials() + " trials " + what + ". The first is trial " + first
                            + " of seed " + setup.seed() + ":\n"
                            + String.join("\n", lab.runOne(setup, first, null).story())
                            + "\nTo run it alone, add -Dreprise.trial=" + first
                            + " to the test's command, and -Dreprise.journal=DIR for its journal.");
        }
    }
}
