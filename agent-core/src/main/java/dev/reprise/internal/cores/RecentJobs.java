package dev.reprise.internal.cores;

import dev.reprise.internal.state.commissioning.KnownAnswers;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.util.function.Supplier;

/**
 * Tests a core with the law's own latest jobs. A fault that a pattern of bits activates may spare random operands and the known answers, and
 * yet strike where the law is working now.
 *
 * <p>A job counts as a test only once it has been repeated, a period later, with the same result. So a wrong result that did get out is not
 * held against a sound core.
 */
final class RecentJobs {
    private TestVector latest;
    private TestVector proven;
    private boolean failing;

    /** @param used false to save the room for two states */
    RecentJobs(Mapping mapping, boolean used) {
        Supplier<Image> room = used ? mapping::newImage : () -> new Image(mapping.layout().catalog.dictionary, 0, 0);
        latest = new TestVector(mapping, room.get());
        proven = new TestVector(mapping, room.get());
    }

    /** Keeps a job, unless the last that was kept has yet to be repeated. The state and the job must be sealed. */
    void keep(Image before, JobInputs job, long seal) {
        if (!latest.isKept()) {
            latest.keep(before, job, seal);
        }
    }

    /** Whether the present core still gets the newest proven job from before this one right. One that it fails stays the test. */
    boolean repeatOn(KnownAnswers instance, long job) {
        if (latest.job() != job) {
            // A damaged job is forgotten, and so passes without being proven.
            boolean proves = !failing && latest.repeatsOn(instance) && latest.isKept();
            if (proves) {
                TestVector older = proven;
                proven = latest;
                latest = older;
            }
            latest.forget();
            if (proves) {
                return true;
            }
        }

        return repeatProvenOn(instance);
    }

    /** Drops the job that has yet to be proven, since the law may have been another when that was kept. */
    void forgetLatest() {
        latest.forget();
    }

    boolean repeatProvenOn(KnownAnswers instance) {
        failing = !proven.repeatsOn(instance);
        return !failing;
    }
}
