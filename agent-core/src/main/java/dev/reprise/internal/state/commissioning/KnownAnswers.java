package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.TestReplica;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Commissioning's jobs with their results, as tests of a core. They follow from each other, a step at a time, so a guard takes the next ones and rebuilds no
 * state. One thread at a time.
 */
public final class KnownAnswers {
    public static final int ANSWERS_EACH_GUARD = 2;

    private static final int LEAST_ANSWERS = 3;
    private static final int MOST_ANSWERS = 1023;
    private static final int MOST_WORDS = 100_000;

    /** One step of a job, and its sealed result. Those after it rest on it, so it has a second copy of each. */
    private record KnownAnswer(JobInputs job, int step, Image result, JobInputs spareJob, Image spareResult) {
        /** False if a part is damaged for good. */
        boolean mend() {
            if (!job.isSound() && spareJob.isSound()) {
                job.copyFrom(spareJob);
            }
            return KnownAnswers.mend(result, spareResult) && job.isSound();
        }
    }

    public final TestReplica instance;

    private final Mapping mapping;
    private final List<KnownAnswer> answers = new ArrayList<>();

    /** The state before the first answer. */
    private final Snapshot start;

    private final Image spareStart;
    private int next;

    /** The version of the tunable fields that the answers are for; how many have been recorded for it, and how many of those repeated since. */
    private long version;

    private int recorded = MOST_ANSWERS;
    private int proven = MOST_ANSWERS;

    /** The last round that failed, and its answer, which that round repeats on any core. */
    private long failedRound = -1;

    private int failed;

    /** @param jobs those that gave valid outputs, in their order */
    KnownAnswers(Mapping mapping, ControlLaw law, List<JobInputs> jobs, Runnable beat) {
        this.mapping = mapping;
        instance = new TestReplica(mapping, law);
        // Not the first job if there is another: a law may allocate in that one alone.
        Snapshot initial = instance.snapshot();
        boolean began = jobs.size() > 1 && instance.run(jobs.get(0), 0, mapping.steps());
        Snapshot second = began ? instance.snapshot() : initial;
        start = learn(second, jobs.subList(began ? 1 : 0, jobs.size()), beat) || !learn(initial, jobs, beat)
                ? second
                : initial;
        spareStart = start.image.copy();
        // So that two cores that take turns each get them all.
        if (answers.size() % 2 == 0 && !answers.isEmpty()) {
            answers.remove(answers.size() - 1);
        }
    }

    /** Starts them again, so that no agent's tests rest on those of an agent before it. */
    public void rewind() {
        next = 0;
        failedRound = -1;
        instance.takeUntested();
        instance.startFrom(start);
    }

    void learnedUnder(long tunables) {
        version = tunables;
    }

    /** Once the tunable fields have changed, each answer is recorded again in its turn. One core gives that result, so it is a test only when it has been repeated. */
    public void follow(long tunables) {
        if (tunables != version) {
            version = tunables;
            recorded = 0;
            proven = 0;
            next = 0;
            failedRound = -1;
        }
    }

    /** Whether the present core gets this round's known answers right. */
    public boolean passes(long round) {
        return firstWrongAnswer(round) < 0;
    }

    /** The first of this round's known answers that the present core gets wrong, or -1. */
    public int firstWrongAnswer(long round) {
        next = round == failedRound ? failed : next;
        for (int i = 0; i < Math.min(ANSWERS_EACH_GUARD, answers.size()); i++) {
            if (next >= proven) {
                next = relearns(next) ? (next + 1) % answers.size() : 0;
                continue;
            } else if (!isRight(next)) {
                failedRound = round;
                failed = next;
                return next;
            }
            next = (next + 1) % answers.size();
        }
        return -1;
    }

    /** Runs every known answer, and returns the path of the first signal that is wrong, or null. */
    @Nullable
    String firstWrongSignal() {
        for (int index = 0; index < answers.size(); index++) {
            if (!isRight(index)) {
                Image found = instance.replica().captureWreckage()
                        ? instance.replica().image().copy()
                        : null;
                seek(index + 1);
                Image right = mapping.newReservedImage();
                instance.store().writeTo(right);
                return found == null
                        ? ""
                        : new Differences(mapping).path(right, found).toString();
            }
        }
        return null;
    }

    /** Damaged memory would condemn every core, so it counts against none. A hash table's order may rest on its history, so it is tried as it was recorded. */
    private boolean isRight(int index) {
        KnownAnswer answer = answers.get(index);
        if (repeats(index, false) || instance.couldNotTest()) {
            return true;
        }
        boolean inDoubt = instance.mendsTables()
                || !instance.store().isSound()
                || !answer.job().isSound()
                || !answer.result().isSound()
                || mapping.layout().catalog.hasHashTables();
        if (inDoubt && !(answer.mend() && seek(index))) {
            instance.cannotTest();
        }
        return inDoubt && (instance.couldNotTest() || repeats(index, true) || instance.couldNotTest());
    }

    /** False if the answers end before this one, for now. */
    private boolean relearns(int index) {
        KnownAnswer answer = answers.get(index);
        if (index < recorded && index == proven && isRight(index)) {
            proven++;
            return true;
        }
        recorded = index;
        try {
            if (!answer.mend()
                    || !moveTo(index, mapping.layout().catalog.hasHashTables())
                    || !instance.run(answer.job(), answer.step(), answer.step() + 1)) {
                return false;
            }
        } catch (Throwable e) {
            return false;
        }
        answer.result().copyFrom(instance.result());
        answer.spareResult().copyFrom(instance.result());
        instance.commit();
        recorded++;
        return true;
    }

    /** Gives the instance the state before an answer, unless it holds that. False if that state has been damaged. */
    private boolean moveTo(int index, boolean afresh) {
        if (instance.isAt(
                index == 0 ? start.image.sealed : answers.get(index - 1).result().sealed)) {
            return !afresh || instance.putBack(true);
        }
        boolean sound = seek(index);
        instance.putBack(afresh || index > 0);
        return sound;
    }

    private static boolean mend(Image image, Image spare) {
        if (!image.isSound() && spare.isSound()) {
            image.copyFrom(spare);
        }
        return image.isSound();
    }

    private boolean repeats(int index, boolean afresh) {
        KnownAnswer answer = answers.get(index);
        try {
            moveTo(index, afresh);
            return instance.run(answer.job(), answer.step(), answer.step() + 1) && instance.arrivesAt(answer.result());
        } catch (Throwable e) {
            instance.threw(e);
            return false;
        }
    }

    /** Gives the instance's store the state before an answer. False if that has been damaged. */
    private boolean seek(int index) {
        mend(start.image, spareStart);
        instance.startFrom(start);
        for (int i = 0;
                i < index && mend(answers.get(i).result(), answers.get(i).spareResult());
                i++) {
            instance.skip(answers.get(i).result());
        }
        return instance.store()
                .has(index == 0 ? start.image.sealed : answers.get(index - 1).result().sealed);
    }

    /** Records steps from a state on, and returns whether there were any. A job that does not complete from where it finds the law is left out. */
    private boolean learn(Snapshot from, List<JobInputs> jobs, Runnable beat) {
        instance.startFrom(from);
        instance.putBack(true);
        long words = 0;
        for (JobInputs each : jobs) {
            JobInputs job = each.sealedCopy();
            JobInputs spareJob = each.sealedCopy();
            for (int step = 0; step < mapping.steps(); step++) {
                beat.run();
                if (answers.size() == MOST_ANSWERS || (words > MOST_WORDS && answers.size() >= LEAST_ANSWERS)) {
                    return true;
                }
                if (!instance.run(job, step, step + 1)) {
                    instance.putBack(true);
                    break;
                }
                answers.add(new KnownAnswer(
                        job,
                        step,
                        instance.result().copy(),
                        spareJob,
                        instance.result().copy()));
                words += instance.result().length;
                instance.commit();
                if (mapping.layout().catalog.hasHashTables()) {
                    // So that the next answer is the one for a hash table that has been filled anew.
                    instance.putBack(true);
                }
            }
        }
        return !answers.isEmpty();
    }
}
