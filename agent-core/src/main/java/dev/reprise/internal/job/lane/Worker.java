package dev.reprise.internal.job.lane;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs replicas on one core, an order at a time, for any task. A {@link WorkerCarrier} gives it a thread. An order cannot be taken back: until
 * the reply, the worker is busy and the replica is its own.
 *
 * <pre>| padding | turn | when the next order is expected | the job's inputs, sealed | padding |</pre>
 */
public final class Worker extends Padded {
    /** From one turn to the next. No flipped bit makes such a difference, so none starts a run. */
    static final long STEP = 0x9e3779b97f4a7c15L;

    private static final int TURN = RunRequest.PADDING;
    private static final int NEXT_AT = TURN + 1;
    private static final int INPUTS = TURN + 2;

    /** Its place in the pool, and its number on the platform. */
    public final int core;

    public final int cpu;

    private final long[] order;
    private final WorkerCarrier carrier;
    final WorkerScreening screening;
    private final BooleanSupplier ordered = this::hasOrder;
    private final Own own;
    private final Mailbox mailbox = new Mailbox();
    private volatile @Nullable RunRequest request;
    private volatile boolean lost;

    // The watchdog's: the turn that was unanswered at its last tick, and for how long it has been.
    private long watchedTurn;
    private long watchedNanos;

    /** What the worker's thread writes for each order, apart from the fields that the task's thread reads. */
    private static final class Own extends Padded {
        /** The last that has been answered. The watchdog reads it too. */
        final AtomicLong turn = new AtomicLong();

        long nextAt = Long.MAX_VALUE / 2;
        boolean sharesCore;
    }

    /** What the tasks' threads write for each order. */
    private static final class Mailbox extends Padded {
        /** The last turn that has been claimed. */
        final AtomicLong claimed = new AtomicLong();

        /** A turn whose reply has been seen. It saves a look at the worker's own cache line. */
        final AtomicLong answered = new AtomicLong();
    }

    /** @param firstTurn unlike any that another worker will reach, so that no old reply passes for one of its own */
    Worker(int core, int cpu, int inputWords, long firstTurn, WorkerScreening screening, WorkerCarriers carriers) {
        this.screening = screening;
        this.core = core;
        this.cpu = cpu;
        own = new Own();
        order = new long[INPUTS + inputWords + RunRequest.PADDING];

        own.turn.set(firstTurn);
        mailbox.claimed.set(firstTurn);
        mailbox.answered.set(firstTurn);
        order[TURN] = firstTurn;
        carrier = carriers.carry(this);
    }

    /** Whether there is an order to {@link #work} on. The carrier. */
    public boolean hasOrder() {
        return (long) RunRequest.WORDS.getAcquire(order, TURN) == own.turn.getPlain() + STEP;
    }

    /** Carries out the order. The carrier. */
    public void work() {
        RunRequest present = requireNonNull(request);
        own.nextAt = order[NEXT_AT];
        own.sharesCore = present.sharesCore;
        present.run(order, INPUTS, core);
    }

    /**
     * Ends the order. The carrier.
     *
     * @param onCore whether the thread is known to have been on this worker's core
     */
    public void reply(boolean onCore) {
        long turn = own.turn.getPlain() + STEP;
        requireNonNull(request).reply(turn, onCore && !screening.hasFailed());
        own.turn.setRelease(turn);
    }

    /** Plans the screening before the next order, once the last has been worked on. On a core that a task's thread needs, there is none. The carrier. */
    public void planScreening() {
        screening.planFor(own.sharesCore ? Long.MAX_VALUE : own.nextAt);
    }

    /** When to call {@link #screen}, in the agent's time. The carrier. */
    public long screensAt() {
        return screening.startAt();
    }

    /** Tests its core until the next order is due. If that fails, no run counts until a task's thread has been told. The carrier. */
    public void screen() {
        screening.run(ordered);
    }

    /** When the next order is expected, in the agent's time. The carrier. */
    public long nextAt() {
        return own.nextAt;
    }

    /** Whether a task's thread was on this worker's core at the last order. The carrier. */
    public boolean sharesCore() {
        return own.sharesCore;
    }

    /** Whether the watchdog has given up on it. It gets no more orders. Any thread. */
    public boolean isLost() {
        return lost;
    }

    WorkerCarrier carrier() {
        return carrier;
    }

    boolean isFree() {
        return isOver(mailbox.claimed.get());
    }

    /** Takes the next turn, unless the worker is busy, or another thread is quicker. An order must follow, or {@link #disclaim}. */
    boolean claim() {
        long last = mailbox.claimed.get();
        return isOver(last) && mailbox.claimed.compareAndSet(last, last + STEP);
    }

    void disclaim() {
        mailbox.claimed.setRelease(claimedTurn() - STEP);
    }

    long claimedTurn() {
        return mailbox.claimed.getPlain();
    }

    /** The reply to a turn has been seen. */
    void answered(long turn) {
        mailbox.answered.setRelease(turn);
    }

    private boolean isOver(long turn) {
        return !lost && (mailbox.answered.getAcquire() == turn || own.turn.getAcquire() == turn);
    }

    /** Gives the worker the turn that the calling thread has claimed. Its carrier must be woken next. */
    @SuppressWarnings("ReferenceEquality")
    void order(long turn, RunRequest next, JobInputs inputs, long nextAt) {
        if (request != next) {
            request = next;
        }
        if (inputs.objects != null) {
            next.inputs.copyObjectsFrom(inputs);
        }
        order[NEXT_AT] = nextAt;
        inputs.writeTo(order, INPUTS);
        RunRequest.WORDS.setRelease(order, TURN, turn);
    }

    /** Gives up on the worker once one order has taken its task's hang timeout. The watchdog. */
    void watch(long nanos) {
        long turn = (long) RunRequest.WORDS.getAcquire(order, TURN);
        RunRequest present = request;
        boolean unanswered = present != null && own.turn.get() != turn;
        watchedNanos = unanswered && turn == watchedTurn ? watchedNanos + nanos : 0;
        watchedTurn = turn;
        if (!lost && present != null && watchedNanos >= present.hangNanos) {
            lost = true;
            carrier.demote();
        }
    }
}
