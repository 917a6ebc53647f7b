package dev.reprise.internal.cores;

import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;

/** A whole job with its result, kept as a test. */
final class TestVector {
    private final Image before;
    private final JobInputs job;
    private long resultSeal;
    private boolean kept;

    TestVector(Mapping mapping) {
        this(mapping, mapping.newImage());
    }

    TestVector(Mapping mapping, Image room) {
        before = room;
        job = mapping.newJob();
    }

    /** The state and the job must be sealed. */
    void keep(Image state, JobInputs inputs, long seal) {
        before.copyFrom(state);
        job.copyFrom(inputs);
        resultSeal = seal;
        kept = true;
    }

    void forget() {
        kept = false;
    }

    long job() {
        return job.number;
    }

    boolean isKept() {
        return kept;
    }

    /** Whether the present core gets the job right. One that has been damaged in memory is no test, and is forgotten. */
    boolean repeatsOn(KnownAnswers instance) {
        kept = kept && before.isSound() && job.isSound();
        if (kept && !instance.repeats(before, job, resultSeal)) {
            kept = before.isSound() && job.isSound();
            return !kept;
        }
        return true;
    }
}
