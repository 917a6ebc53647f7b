package dev.reprise.internal.health;

import dev.reprise.internal.image.Image;
import dev.reprise.internal.law.KnownAnswers;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Mapping;

/**
 * Tests a core with the law's own latest jobs. A fault that a pattern of bits activates may spare random operands and the known answers, and
 * yet strike where the law is working now.
 *
 * <p>A job counts as a test only once it has been repeated, a period later, with the same result. So a wrong result that did get out is not
 * held against a sound core.
 */
final class RecentJobs {
    private Witness latest;
    private Witness proven;
    private boolean failing;

    RecentJobs(Mapping mapping) {
        latest = new Witness(mapping);
        proven = new Witness(mapping);
    }

    /** The state and the job must be sealed. */
    void keep(Image before, JobInputs job, long seal) {
        latest.keep(before, job, seal);
    }

    /** Whether the present core still gets the newest proven job right. One that it fails stays the test. */
    boolean repeatOn(KnownAnswers instance) {
        // A damaged job is forgotten, and so passes without being proven.
        boolean proves = !failing && latest.repeatsOn(instance) && latest.isKept();
        if (proves) {
            Witness older = proven;
            proven = latest;
            latest = older;
        }
        latest.forget();
        failing = !proves && !proven.repeatsOn(instance);
        return !failing;
    }

    /** Whether the last core that was tested failed. */
    boolean isFailing() {
        return failing;
    }
}
