package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Refusals;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;

/** Proves that a law's results rest on its state and inputs alone, and that its state can be undone and copied. It records the known answers. */
final class DeterminismCheck {
    private static final int MOST_ANSWERS = 31;
    private static final int MOST_ANSWER_WORDS = 400_000;
    private static final int UNDO_EVERY = 4;

    private final Survey survey;
    private final Mapping mapping;
    private final ReplicaSet replicas;
    private final KnownAnswers knownAnswers;
    private final Differences differences;

    DeterminismCheck(Survey survey, Mapping mapping, ReplicaSet replicas, KnownAnswers knownAnswers) {
        this.survey = survey;
        this.mapping = mapping;
        this.replicas = replicas;
        this.knownAnswers = knownAnswers;
        differences = new Differences(mapping);
    }

    /** The surveyed jobs again, on two replicas, which must agree, also after an undo and on a third instance. */
    void run(StaticWatch statics, Runnable beat) {
        int wanted = Math.max(
                3,
                Math.min(MOST_ANSWERS, MOST_ANSWER_WORDS / mapping.layout().room.words()));
        int total = survey.sound.cardinality();
        int done = 0;
        for (int i = 0; i < survey.jobs.size(); i++) {
            beat.run();
            JobInputs job = survey.jobs.get(i);
            long first = replicas.run(0, job);
            if (!survey.sound.get(i)) {
                // It has only warmed the way out of a job that fails.
                replicas.reset();
                continue;
            } else if (RunEnd.kind(first) == RunEnd.Kind.UNMAPPED && done > 0) {
                // These inputs have filled the state. Real ones may never, and if they do the job fails safe.
                survey.sound.clear(i, survey.jobs.size());
                break;
            }
            requireAgreement(first, replicas.run(1, job), Refusals.Check.TWINS);
            if (done++ < UNDO_EVERY || i % UNDO_EVERY == 0) {
                undoAndRepeat(job);
            }
            // Not the first job if there is another: a law may allocate in that one alone.
            if (done * wanted > knownAnswers.answers() * total && (done > 1 || total == 1)) {
                learn(job);
            }
            replicas.commit(replicas.all());
            if (Integer.bitCount(done) == 1) {
                statics.look();
            }
        }
        if (knownAnswers.answers() == 0) {
            replicas.reset();
            JobInputs job = survey.jobs.get(survey.sound.nextSetBit(0));
            replicas.run(0, job);
            learn(job);
        }
    }

    private void undoAndRepeat(JobInputs job) {
        if (!replicas.undo(1)) {
            throw Refusals.cannotRebuild("`"
                    + differences.path(
                            replicas.verified().image, replicas.replica(1).image()) + "` is not as it was");
        }
        long second = replicas.run(1, job);
        if (replicas.isReordering()) {
            replicas.discard(0);
            replicas.run(0, job);
        }
        requireAgreement(RunEnd.COMPLETED, second, Refusals.Check.REPEAT);
    }

    private void learn(JobInputs job) {
        int step = (int) ((knownAnswers.answers() * 0.6180339887 % 1) * mapping.steps());
        Image result = knownAnswers.learn(replicas.verified().image, job, step);
        if (result != null
                && !replicas.isReordering()
                && !result.sameAs(replicas.replica(0).image())) {
            throw Refusals.varies(differences.path(replicas.replica(0).image(), result), Refusals.Check.REPEAT);
        }
    }

    private void requireAgreement(long first, long second, Refusals.Check check) {
        if (RunEnd.kind(first) == RunEnd.Kind.UNMAPPED) {
            throw Refusals.unreadable(replicas.replica(0).graph().trouble(replicas.initial().image));
        } else if (RunEnd.kind(first) == RunEnd.Kind.UNLOADED || RunEnd.kind(first) == RunEnd.Kind.DAMAGED) {
            throw Refusals.cannotRebuild("`"
                    + differences.path(
                            replicas.verified().image, replicas.replica(0).image()) + "` is not as it was");
        } else if (!RunEnd.completed(first) || !RunEnd.completed(second)) {
            throw Refusals.varies("", check);
        } else if (!replicas.replica(0).image().sameAs(replicas.replica(1).image())) {
            throw Refusals.varies(
                    differences.path(
                            replicas.replica(0).image(), replicas.replica(1).image()),
                    check);
        }
    }
}
