package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.FaultProfile;
import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.base.concurrent.TaskOwnership;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.PoolCopy;
import dev.reprise.internal.recovery.pool.SharedPool;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** What the threads that run jobs share. Any outcome that is not listed fails. */
public final class ContextRaces {
    private static final Prior PRIOR = Prior.of(FaultProfile.DEFAULT, 1, Duration.ofDays(1), 3);

    private ContextRaces() {}

    @JCStressTest
    @State
    @Outcome(
            id = {"true, false", "false, true", "false, false"},
            expect = ACCEPTABLE,
            desc = "At most one thread has the task")
    public static class OneThreadHasATask {
        private final AtomicBoolean closing = new AtomicBoolean();
        private final ContextOwnership[] entries = {new ContextOwnership(closing), new ContextOwnership(closing)};
        private final TaskOwnership admission = new TaskOwnership(0);

        /** It has had the task before, and comes back by the quick way. */
        @Actor
        public void holder(ZZ_Result result) {
            boolean had = entries[0].takeOver(0) && admission.moveTo(entries[0], () -> entries);
            entries[0].leave();
            result.r1 = had && admission.enterAgain();
        }

        @Actor
        public void newcomer(ZZ_Result result) {
            result.r2 = entries[1].takeOver(0) && admission.moveTo(entries[1], () -> entries);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "4, 11", expect = ACCEPTABLE, desc = "Both cores are out, and both threads' times count")
    public static class HeavyNoFindingIsLost {
        private final CorePool first = new CorePool(new int[] {0, 1, 2}, PRIOR, 1);
        private final SharedPool shared = new SharedPool(first);
        private final PoolCopy one = shared.first(first);
        private final PoolCopy other = shared.another();

        @Actor
        public void thread() {
            condemn(one, 0, 1);
        }

        @Actor
        public void otherThread() {
            condemn(other, 1, 10);
        }

        @Arbiter
        public void look(II_Result result) {
            result.r1 = shared.latest().healthy();
            result.r2 = (int) shared.latest().core(2).busyNanos;
        }

        private static void condemn(PoolCopy copy, int core, long busyNanos) {
            copy.pool.core(2).busyNanos += busyNanos;
            copy.pool.takeOut(copy.pool.core(core), null);
            copy.publish();
        }
    }
}
