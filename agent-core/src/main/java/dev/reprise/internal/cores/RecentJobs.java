package dev.reprise.internal.cores;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.TestReplica;
import dev.reprise.internal.state.store.StateStore;
import java.util.Arrays;

/**
 * Tests a core with the law's own latest jobs. A fault that a pattern of bits activates may spare random operands and the known answers, and yet strike where the
 * law is working now. An instance of its own follows the task, a job behind, and so needs no state rebuilt unless it has missed one.
 *
 * <p>A job counts as a test only once it has been repeated, a period later, with the same result. So a wrong result that did get out is not held against a sound
 * core.
 */
final class RecentJobs {
    private final TestReplica follower;

    /** The jobs that the follower has yet to repeat, in their order. A guard that comes after the verdict finds two. */
    private final TestVector[] waiting;

    private int count;
    private TestVector proven;

    /** The state before that job. It has none until one has been proven. */
    private final StateStore beforeProven;

    private boolean failing;

    RecentJobs(Mapping mapping, ControlLaw law) {
        follower = new TestReplica(mapping, law);
        waiting = new TestVector[2];
        Arrays.setAll(waiting, place -> new TestVector(mapping, mapping.newChanges()));
        proven = new TestVector(mapping, mapping.newChanges());
        beforeProven = mapping.newStore(mapping.layout().room);
    }

    /** Keeps a job, unless too many wait, or it does not follow from those that do. The job and its result must be sealed. */
    void keep(StateStore before, JobInputs job, Image result) {
        if (count == 0 && !follower.isAt(before.seal())) {
            follower.startFrom(before);
        }
        if (count == 0 || (count == 1 && before.has(waiting[0].result().sealed))) {
            waiting[count++].keep(job, result);
        }
    }

    /**
     * Whether the present core still gets the newest proven job from before this one right. One that it fails stays the test.
     *
     * @param other the instance for a job that is not the follower's next
     */
    boolean repeatOn(TestReplica other, long job) {
        if (count > 0 && waiting[0].job() != job) {
            if (!failing && followerRepeats(waiting[0])) {
                prove();
                return true;
            }
            count = 0;
        }
        return repeatProvenOn(other);
    }

    /** Drops the jobs that have yet to be proven, since the law may have been another when those were kept. */
    void forgetLatest() {
        count = 0;
    }

    /** Drops them all, since the tunable fields have changed. */
    void forget() {
        count = 0;
        failing = false;
        beforeProven.empty();
    }

    boolean repeatProvenOn(TestReplica instance) {
        failing = !proven.repeatsOn(instance, beforeProven);
        return !failing;
    }

    private boolean followerRepeats(TestVector latest) {
        try {
            // How such a table grows rests on its history, so the job is proven as it would be repeated.
            boolean ready =
                    (follower.isAt(follower.store().seal()) && !latest.result().unordered) || follower.putBack(false);
            return ready && latest.isGivenBy(follower);
        } catch (Throwable e) {
            return false;
        }
    }

    private void prove() {
        boolean follows = proven.result().sealed == follower.store().seal()
                && proven.result().isSound()
                && beforeProven.apply(proven.result());
        if (!follows || !beforeProven.agreesWith(follower.store())) {
            beforeProven.copyFrom(follower.store());
        }
        follower.commit();
        TestVector free = proven;
        proven = waiting[0];
        waiting[0] = waiting[1];
        waiting[1] = free;
        count--;
    }
}
