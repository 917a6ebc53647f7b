package dev.reprise.models.internal.experiment;

import dev.reprise.injection.internal.processor.Exponential;
import dev.reprise.internal.recovery.policy.Classifier;
import dev.reprise.internal.recovery.policy.Estimator;
import dev.reprise.internal.recovery.policy.ExpectedLoss;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.policy.RecurrenceLoss;
import dev.reprise.internal.recovery.policy.UnknownFaultLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Lin and Shin's experiment: one running module and an ever-ready spare. The faults and the tasks are simulated; the
 * classifier, the estimator and the policy are the agent's own, and see only times and symptoms.
 */
final class RetrySimulation {
    /** In place of a fixed period. */
    static final double ADAPTIVE = -1;

    private static final double MEAN_TASK = 200;
    private static final double DIAGNOSIS_TIME = 100;

    /** One point of the sweeps. Each mean of the prior is the truth, times its one of {@code priorErrors}. */
    record Point(String name, double[] means, double setup, int symptoms, double[] priorErrors, double priorWeight) {
        /** With a prior that is right. */
        Point(String name, double[] means, double setup, int symptoms) {
            this(name, means, setup, symptoms, new double[] {1, 1, 1, 1, 1, 1}, 1);
        }
    }

    private record Fault(FaultType type, int symptom) {}

    private final Point point;
    private final double fixedPeriod;
    private final SplittableRandom random;
    private final Estimator estimator;
    private final Classifier classifier;
    private final double[] rates = new double[Rate.COUNT];
    private final ExpectedLoss unknown = new UnknownFaultLoss();
    private final ExpectedLoss recurring = new RecurrenceLoss();

    /** The intermittent faults that lie benign in the module. */
    private final List<Fault> dormant = new ArrayList<>();

    private double now;
    private double lost;
    private double restart;
    private double remaining;

    /** The one period for every recurrence until the task ends, when the module is taken out; negative if there is none. */
    private double recurrencePeriod = -1;

    RetrySimulation(Point point, double fixedPeriod, long seed) {
        this.point = point;
        this.fixedPeriod = fixedPeriod;
        random = new SplittableRandom(seed);
        estimator = new Estimator(new Prior(
                IntStream.range(0, Rate.COUNT)
                        .mapToDouble(i -> point.means[i] * point.priorErrors[i])
                        .toArray(),
                point.priorWeight,
                Double.POSITIVE_INFINITY,
                point.symptoms));
        classifier = new Classifier(estimator, point.symptoms);
    }

    /** The share of all time that goes to retry, setup and repeated work. */
    double overhead(int faults) {
        for (int arrived = 0; arrived < faults; ) {
            double hazard = anyNewFault() + dormant.size() / mean(Rate.INTERMITTENT_BENIGN);
            double quiet = exponential(1 / hazard);
            if (recurrencePeriod >= 0 && quiet >= remaining) {
                run(remaining);
                switchModules(0);
                continue;
            }
            run(quiet);
            if (remaining <= 0) {
                restart = exponential(MEAN_TASK);
                remaining = random.nextDouble() * restart;
            }
            boolean isNew = random.nextDouble() * hazard < anyNewFault();
            arrived += isNew ? 1 : 0;
            detect(isNew ? newFault() : dormant.remove(random.nextInt(dormant.size())));
        }
        return lost / now;
    }

    /** The time that has gone to retry, setup and repeated work so far. */
    double lost() {
        return lost;
    }

    /** The estimate of each mean, over the truth. */
    double[] estimatesOverTruth() {
        estimator.estimate(rates, new Estimator[] {estimator});
        return IntStream.range(0, rates.length)
                .mapToDouble(i -> 1 / rates[i] / point.means[i])
                .toArray();
    }

    private void detect(Fault fault) {
        estimator.estimate(rates, new Estimator[] {estimator});
        int repeated = fixedPeriod == ADAPTIVE ? classifier.repeated(rates, now, fault.symptom) : Classifier.NEW;
        double period = fixedPeriod;
        if (repeated != Classifier.NEW) {
            recurrencePeriod = recurrencePeriod >= 0
                    ? recurrencePeriod
                    : recurring.given(rates, remaining, restart, point.setup).bestPeriod();
            period = recurrencePeriod;
        } else if (fixedPeriod == ADAPTIVE) {
            period = unknown.given(rates, remaining, restart, point.setup).bestPeriod();
        }
        double active = switch (fault.type) {
            case TRANSIENT -> exponential(mean(Rate.TRANSIENT_ACTIVE));
            case INTERMITTENT -> exponential(mean(Rate.INTERMITTENT_ACTIVE));
            case PERMANENT -> Double.POSITIVE_INFINITY;
        };
        boolean succeeds = active < period && active < exponential(1 / anyNewFault());
        double start = now;
        spend(succeeds ? active : period);
        if (repeated != Classifier.NEW) {
            classifier.recurred(repeated, start, start + Math.min(active, period), active < period);
        } else if (succeeds) {
            classifier.outlasted(fault.symptom, start, now);
        } else {
            diagnose(fault, active, period);
        }
        if (!succeeds) {
            switchModules(restart - remaining);
            // The task goes on on the spare, so the next fault strikes another.
            remaining = 0;
        } else if (fault.type == FaultType.INTERMITTENT) {
            dormant.add(fault);
        }
    }

    private void diagnose(Fault fault, double active, double period) {
        double benign = fault.type == FaultType.INTERMITTENT
                ? exponential(mean(Rate.INTERMITTENT_BENIGN))
                : Double.POSITIVE_INFINITY;
        FaultType ended = active + benign < period + DIAGNOSIS_TIME ? FaultType.INTERMITTENT : FaultType.TRANSIENT;
        classifier.diagnosed(active > period + DIAGNOSIS_TIME ? FaultType.PERMANENT : ended, active, benign);
    }

    /** Work that is to be repeated is lost now, and takes its time in the running that follows. */
    private void switchModules(double repeatedWork) {
        spend(point.setup);
        lost += repeatedWork;
        dormant.clear();
        classifier.forgetAll();
        recurrencePeriod = -1;
    }

    private void run(double time) {
        now += time;
        remaining -= time;
        estimator.advance(time);
    }

    private void spend(double time) {
        now += time;
        lost += time;
    }

    private Fault newFault() {
        double draw = random.nextDouble() * anyNewFault();
        FaultType passing = draw < 1 / mean(Rate.PERMANENT) + 1 / mean(Rate.TRANSIENT)
                ? FaultType.TRANSIENT
                : FaultType.INTERMITTENT;
        return new Fault(
                draw < 1 / mean(Rate.PERMANENT) ? FaultType.PERMANENT : passing, random.nextInt(point.symptoms));
    }

    private double anyNewFault() {
        return 1 / mean(Rate.PERMANENT) + 1 / mean(Rate.TRANSIENT) + 1 / mean(Rate.INTERMITTENT);
    }

    private double mean(Rate rate) {
        return rate.of(point.means);
    }

    private double exponential(double mean) {
        return Exponential.draw(random, mean);
    }
}
