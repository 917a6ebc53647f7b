package dev.reprise.internal.standby;

import dev.reprise.Failure;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.SharedWords;
import org.jspecify.annotations.Nullable;

/**
 * The words in which the processes of a pair meet. Any thread.
 *
 * <pre>
 * | scope | the active process | place | ... | its pulse | whether it is closing | who handed over last | why | whether it is opening | ...
 * | who asks for the work | ... | when a standby last looked | ... | a standby of the version before | when that last looked |</pre>
 *
 * One compare-and-set elects the active process.
 */
final class PairFile {
    /** In place of an identity: no process is active. */
    static final long NOBODY = 0;

    /** In place of an identity: the active process has gone on in other files. */
    static final long MOVED = -1;

    // Words with different writers lie in different cache lines.
    private static final int SCOPE = 0;
    private static final int ACTIVE = 1;
    private static final int PLACE = 2;
    private static final int PULSE = 32;
    private static final int CLOSING = 33;
    private static final int HANDED_BY = 34;
    private static final int HANDED_FOR = 35;
    private static final int OPENING = 36;
    private static final int ASKING = 40;
    private static final int STANDBY = 48;
    private static final int PREVIOUS = 56;
    private static final int PREVIOUS_AT = 57;

    private static final long STANDBY_FORGOTTEN_NANOS = 1_000_000_000;

    private final SharedWords words;
    private final OperatingSystem system;

    PairFile(SharedWords words, OperatingSystem system) {
        this.words = words;
        this.system = system;
    }

    /** For a process that is alone: forgets a process that is none of this machine's, or of another directory from which this was copied. */
    void claim(long place) {
        if (!isInScope() || words.get(PLACE) != place || active() == MOVED) {
            words.set(ACTIVE, NOBODY);
            words.set(PLACE, place);
            words.set(SCOPE, system.scope());
        }
        forgetStandby();
        words.set(PREVIOUS, NOBODY);
        words.set(ASKING, NOBODY);
    }

    boolean isInScope() {
        return words.get(SCOPE) == system.scope();
    }

    /** Whether a standby must leave these words. */
    boolean isAbandoned() {
        return active() == MOVED || words.isLost();
    }

    /** In place of an identity: this process offers the work, and may take it back. Another's offer, or its end, must not look the same. */
    static long offerOf(long process) {
        return -process;
    }

    /** Whether any standby may take the place of this. */
    static boolean isVacant(long active) {
        return active == NOBODY || active < MOVED;
    }

    /** Whether they name another process, or none. */
    boolean displaces(long self) {
        long active = active();
        return active != self && active != MOVED && !words.isLost();
    }

    /** The identity of the active process, or what stands in place of one. */
    long active() {
        return words.get(ACTIVE);
    }

    /** Makes a process the active one, unless another has been elected since {@code last} was. */
    boolean elect(long last, long next) {
        return words.compareAndSet(ACTIVE, last, next);
    }

    /** When the active process last ran at all. */
    long pulse() {
        return words.get(PULSE);
    }

    void showActive() {
        words.set(PULSE, system.nanoTime());
    }

    boolean isClosing(long process) {
        return words.get(CLOSING) == process;
    }

    void showClosing(boolean closing) {
        words.set(CLOSING, closing ? system.self() : NOBODY);
    }

    boolean isOpening(long process) {
        return words.get(OPENING) == process;
    }

    void showOpening(boolean opening) {
        words.set(OPENING, opening ? system.self() : NOBODY);
    }

    void showStandby() {
        words.set(STANDBY, system.nanoTime());
    }

    /** For a standby that leaves, or becomes active. Any other shows itself again at its next look. */
    void forgetStandby() {
        words.set(STANDBY, 0);
    }

    /** Whether a standby has looked within the last second. */
    boolean hasStandby() {
        return isRecent(words.get(STANDBY));
    }

    void showPrevious() {
        words.set(PREVIOUS_AT, system.nanoTime());
        words.set(PREVIOUS, system.self());
    }

    void forgetPrevious() {
        words.compareAndSet(PREVIOUS, system.self(), NOBODY);
    }

    /** A standby of the version before that has looked within the last second, or {@link #NOBODY}. */
    long previous() {
        long process = words.get(PREVIOUS);
        return process != NOBODY && isRecent(words.get(PREVIOUS_AT)) ? process : NOBODY;
    }

    /** Whether any process would take over. */
    boolean hasSuccessor() {
        return hasStandby() || previous() != NOBODY;
    }

    /** A process of another version that an operator has told to take the work, or {@link #NOBODY}. */
    long asking() {
        return words.get(ASKING);
    }

    void ask() {
        words.set(ASKING, system.self());
    }

    /** Ends a process's asking. False if that has ended already. */
    boolean endAsking(long process) {
        return words.compareAndSet(ASKING, process, NOBODY);
    }

    /**
     * Elects another process in this one's place.
     *
     * @param failure why the law has failed, or null if it has not
     */
    void handTo(long process, Failure.@Nullable Cause failure) {
        words.set(HANDED_BY, system.self());
        words.set(HANDED_FOR, failure == null ? -1 : failure.ordinal());
        elect(system.self(), process);
    }

    long handedBy() {
        return words.get(HANDED_BY);
    }

    Failure.@Nullable Cause handedFor() {
        long cause = words.get(HANDED_FOR);
        return cause >= 0 && cause < Failure.Cause.values().length ? Failure.Cause.values()[(int) cause] : null;
    }

    private boolean isRecent(long lookedAt) {
        return lookedAt != 0 && system.nanoTime() - lookedAt < STANDBY_FORGOTTEN_NANOS;
    }
}
