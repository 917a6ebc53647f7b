package dev.reprise.internal.job;

import dev.reprise.internal.image.Image;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.KnownAnswers;
import dev.reprise.internal.replica.JobInputs;

/**
 * One task's tests of the present core: the guard, and for diagnosis also the last job that a core got wrong.
 *
 * <p>A law that reads something outside itself, such as a static gain, gets its known answers wrong on every core once
 * that changes. So when two cores get one wrong in the same way, the answers are retired and the self-test is left.
 */
final class TaskGuard {
    final Cost cost;

    private final int task;
    private final Machine machine;
    private final CoreReports reports;
    private final KnownAnswers knownAnswers;
    private final Cost runCost;

    // The last known answer that a core got wrong, and what it made of it.
    private int doubtedCore = -1;
    private int doubtedAnswer;
    private long doubtedResult;
    private boolean retired;

    // The last job that a core got wrong and another finished.
    private final Image witnessState;
    private final JobInputs witnessJob;
    private long witnessSeal;
    private boolean hasWitness;

    TaskGuard(int task, Shared shared, Commission commission, Cost runCost) {
        this.task = task;
        this.runCost = runCost;
        machine = shared.machine;
        reports = shared.reports;
        knownAnswers = commission.knownAnswers();
        cost = new Cost(commission.knownAnswerNanos() + machine.selfTestCost.nanos());
        witnessState = commission.mapping().newImage();
        witnessJob = commission.mapping().newJob();
    }

    /** Runs the guard. */
    boolean passes() {
        long start = machine.now();
        if (!machine.passed(machine.passesSelfTest() && knowsAnswers(machine.passes(machine.here())))) {
            return false;
        }
        cost.observe(machine.now() - start);
        return true;
    }

    /** Keeps a job, with the state before it and the seal of the state after it, as a test for diagnosis. */
    void keepWitness(Image before, JobInputs job, long seal) {
        witnessState.copyFrom(before);
        witnessJob.copyFrom(job);
        witnessSeal = seal;
        hasWitness = true;
    }

    /** What diagnosis adds to the self-test: one round's known answers, and the job that failed. */
    boolean passesDiagnosis(long round) {
        return knowsAnswers(round) && (!hasWitness || knownAnswers.repeats(witnessState, witnessJob, witnessSeal));
    }

    long diagnosisNanos() {
        return cost.nanos() + (hasWitness ? 2 * runCost.nanos() : 0);
    }

    private boolean knowsAnswers(long round) {
        int wrong = retired ? -1 : knownAnswers.firstWrongAnswer(round);
        if (wrong < 0) {
            return true;
        }
        long result = knownAnswers.lastResult();
        if (doubtedCore >= 0
                && doubtedCore != machine.here()
                && knownAnswers.resultOf(doubtedAnswer) == doubtedResult) {
            retired = true;
            hasWitness = false;
            reports.retired(RetiredRecord.Test.KNOWN_ANSWERS, task, doubtedCore);
            return true;
        }
        doubtedCore = machine.here();
        doubtedAnswer = wrong;
        doubtedResult = result;
        return false;
    }
}
