package dev.reprise.internal.job;

import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlots;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.Arrays;
import java.util.Objects;

/**
 * The runs of one job: for each replica slot, its latest run's core, outcome and image. Lanes write it, and the vote and recovery read it. A set of runs is an {@code int}, with
 * one bit for each slot.
 */
final class RunLog {
    private final ReplicaSet replicas;
    private final Run[] runs;
    private final Image[] images;
    private long job;
    private int ended;
    private int completed;
    private int quorum;
    private int first;
    private int last;

    static final class Run {
        final int slot;

        /** The core that is known to have made it. */
        int core;

        /** A {@link RunEnd}. */
        long end;

        Run(int slot) {
            this.slot = slot;
        }
    }

    RunLog(ReplicaSet replicas) {
        this.replicas = replicas;
        runs = new Run[replicas.size()];
        images = new Image[replicas.size()];
        Arrays.setAll(runs, Run::new);
    }

    /** Starts on a job, or starts it again. */
    void open(long number) {
        job = number;
        ended = 0;
        completed = 0;
        quorum = Vote.NO_QUORUM;
    }

    long job() {
        return job;
    }

    /** Notes a run, in place of any earlier one in its slot. */
    void add(int slot, int core, long end, Image image) {
        runs[slot].core = core;
        runs[slot].end = end;
        ended |= 1 << slot;
        completed = end == RunEnd.COMPLETED ? completed | 1 << slot : completed & ~(1 << slot);
        use(slot, image);
    }

    int ended() {
        return ended;
    }

    /** The runs that have ended, but for those that are {@linkplain WorkerLane#DECLINED no evidence} of anything. */
    int counted() {
        int counted = 0;
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            counted |= runs[ReplicaSlots.first(rest)].end == WorkerLane.DECLINED ? 0 : Integer.lowestOneBit(rest);
        }
        return counted;
    }

    Run run(int slot) {
        return runs[slot];
    }

    /** Names the two runs that the verdict rests on, and that a recovery goes on with. They are one and the same in a job that is run once. */
    void pair(int firstSlot, int lastSlot) {
        // A fault in the vote may name a slot that does not exist. That must throw here, and not later, when the job is
        // failing safe.
        first = Objects.checkIndex(firstSlot, runs.length);
        last = Objects.checkIndex(lastSlot, runs.length);
    }

    /** A third run has no say in what follows. */
    void dropAllButPair() {
        ended &= 1 << first | 1 << last;
        completed &= ended;
    }

    Run first() {
        return runs[first];
    }

    Run last() {
        return runs[last];
    }

    /** One of the pair, by its place: 0 or 1. */
    Run ofPair(int place) {
        return runs[place == 0 ? first : last];
    }

    boolean isRunOnce() {
        return first == last;
    }

    boolean isOnOneCore() {
        return first().core == last().core;
    }

    /** The runs that agreed at the last vote, or {@link Vote#NO_QUORUM}. */
    int quorum() {
        return quorum;
    }

    /** Whether two runs agree. */
    boolean vote() {
        quorum = Vote.quorum(images, completed);
        return quorum != Vote.NO_QUORUM;
    }

    /** The same, once the replicas that have ended are back from any workers, and on their own images, mended. A reply or a result may only have been damaged. Where they still differ, each becomes a whole image. */
    boolean voteOnceMended() {
        for (int rest = ended; rest != 0; rest &= rest - 1) {
            int slot = ReplicaSlots.first(rest);
            replicas.slots.recall(slot);
            if ((completed & 1 << slot) != 0) {
                replicas.mendResult(slot);
                use(slot, replicas.slot(slot).image());
            }
        }
        if (vote()) {
            return true;
        }
        for (int rest = completed; rest != 0; rest &= rest - 1) {
            int slot = ReplicaSlots.first(rest);
            replicas.makeWhole(slot);
            use(slot, replicas.slot(slot).image());
        }
        return vote();
    }

    /** In place of a vote, for a job that is run once: whether that run has completed. */
    boolean acceptOnlyRun() {
        quorum = completed;
        return quorum != Vote.NO_QUORUM;
    }

    /** Gives up the pair's runs. A replica that is with a worker is put back when it is next lent. */
    void abandon() {
        replicas.discard(first);
        replicas.discard(last);
    }

    /** Adds runs that have turned out to hold the quorum's result. */
    void join(int slots) {
        quorum |= slots;
    }

    @SuppressWarnings("ReferenceEquality")
    private void use(int slot, Image image) {
        // Storing a reference costs the collector's barrier.
        if (images[slot] != image) {
            images[slot] = image;
        }
    }
}
