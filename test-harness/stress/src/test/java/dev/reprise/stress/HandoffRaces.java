package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.base.concurrent.Published;
import dev.reprise.internal.journal.JournalRing;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Any outcome that is not listed fails. */
public final class HandoffRaces {
    private HandoffRaces() {}

    @JCStressTest
    @State
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One verdict")
    public static class VerdictAgainstWatchdog {
        private final Gate gate = new Gate();

        public VerdictAgainstWatchdog() {
            gate.open(7);
        }

        @Actor
        public void task(ZZ_Result result) {
            result.r1 = gate.decide(7);
        }

        @Actor
        public void watchdog(ZZ_Result result) {
            result.r2 = gate.seize(7);
        }
    }

    /** Outputs and health both reach other threads this way. */
    @JCStressTest
    @State
    @Outcome(
            id = {"0, 0", "1, 1", "2, 2", "3, 3"},
            expect = ACCEPTABLE,
            desc = "All of one job")
    public static class PublishedIsNeverTorn {
        private static final long[][] JOBS = LongStream.rangeClosed(0, 3)
                .mapToObj(job -> LongStream.generate(() -> job).limit(24).toArray())
                .toArray(long[][]::new);

        private final Published published = new Published(JOBS[0]);
        private final long[] copy = new long[24];

        @Actor
        public void task() {
            for (int job = 1; job < JOBS.length; job++) {
                published.write(JOBS[job]);
            }
        }

        @Actor
        public void reader(II_Result result) {
            published.read(copy);
            result.r1 = (int) copy[0];
            result.r2 = (int) copy[copy.length - 1];
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The job runs, or the agent is shut")
    public static class CloseAgainstEntry {
        private final AtomicBoolean closing = new AtomicBoolean();
        private final ContextOwnership entry = new ContextOwnership(closing);

        @Actor
        public void task(ZZ_Result result) {
            result.r1 = entry.takeOver(0);
        }

        @Actor
        public void closer(ZZ_Result result) {
            closing.set(true);
            result.r2 = entry.shut();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "40, 660", expect = ACCEPTABLE, desc = "Every record arrives whole")
    public static class HeavyTwoProducersIntoTheRing {
        private final int[] seen = new int[2];
        private final JournalRing ring = new JournalRing(2_048, 3, (words, length) -> {
            seen[0]++;
            seen[1] += (int) (words[0] + words[1] + words[2]);
            return true;
        });

        @Actor
        public void task() {
            offer(1);
        }

        @Actor
        public void watchdog() {
            offer(10);
        }

        private void offer(long word) {
            long[] record = {word, word, word};
            try {
                for (int i = 0; i < 20; i++) {
                    ring.offer(record, record.length);
                }
            } catch (IllegalStateException claimedTwice) {
                seen[1] = Integer.MIN_VALUE;
            }
        }

        @Arbiter
        public void drain(II_Result result) {
            ring.drain();
            result.r1 = seen[0];
            result.r2 = seen[1];
        }
    }
}
