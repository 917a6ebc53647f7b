package dev.reprise.internal.cores;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.TestReplica;
import dev.reprise.internal.state.store.StateStore;

/** A whole job with its result, kept as a test. */
final class TestVector {
    private final JobInputs job;
    private final Image result;
    private final int steps;

    TestVector(Mapping mapping, Image room) {
        job = mapping.newJob();
        result = room;
        steps = mapping.steps();
    }

    /** Both must be sealed. */
    void keep(JobInputs inputs, Image itsResult) {
        job.copyFrom(inputs);
        result.copyFrom(itsResult);
    }

    long job() {
        return job.number;
    }

    Image result() {
        return result;
    }

    /** Whether an instance that holds the state before the job gives the very same result, which it has yet to commit. */
    boolean isGivenBy(TestReplica instance) {
        return instance.run(job, 0, steps) && instance.result().sealed == result.sealed;
    }

    /** Whether the present core gets the job right. One that has been damaged in memory is no test, and nor is one whose state has an order that cannot be put back. */
    boolean repeatsOn(TestReplica instance, StateStore before) {
        try {
            instance.startFrom(before);
            if (!instance.store().isSound()
                    || !instance.putBack(false)
                    || (instance.run(job, 0, steps) && instance.arrivesAt(result))) {
                return true;
            }
        } catch (Throwable e) {
            instance.threw(e);
        }
        return instance.couldNotTest() || !job.isSound() || !result.isSound();
    }
}
