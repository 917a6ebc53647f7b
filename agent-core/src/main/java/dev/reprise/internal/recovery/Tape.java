package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.Origin;
import org.jspecify.annotations.Nullable;

/**
 * Records each action and its answer, as two words: the call's {@link Call} and arguments, and the answer.
 * It can also play a recording back, and then checks that the same calls are made.
 */
public final class Tape implements Actions {
    /** The calls. Journals store the ordinal, in the top byte; below it are a replica or core, and a step or origin. */
    public enum Call {
        NOW,
        PAUSE,
        MOVE,
        GUARD,
        RESUME_STEP,
        RUN_NANOS,
        RUN,
        MEMORY
    }

    /** The length of the longest recording. No attempt, with its planning, makes more than 40 calls. */
    public static final int MOST_WORDS = 2 * 40 * (RetryRule.MOST_ATTEMPTS + 8);

    private static final Call[] CALLS = Call.values();

    private final long[] words;
    private @Nullable Actions source;
    private int length;

    /** A blank tape, to {@link #record} on. */
    public Tape() {
        this(new long[MOST_WORDS]);
    }

    /** Plays a recording. A call that differs from it throws {@link IllegalStateException}. */
    public Tape(long[] recording) {
        words = recording;
    }

    /** Starts a new recording of these actions. */
    public Tape record(Actions actions) {
        source = actions;
        length = 0;
        return this;
    }

    public long[] words() {
        return words;
    }

    /** How many words have been recorded or played. */
    public int length() {
        return length;
    }

    public static Call call(long word) {
        return CALLS[(int) (word >>> 56)];
    }

    /** The replica of a run, or the core of a move. */
    public static int subject(long word) {
        return (int) (word >>> 48) & 0xff;
    }

    @Override
    public long now() {
        return note(Call.NOW, 0, 0, source == null ? 0 : source.now());
    }

    @Override
    public void pauseUntil(long time) {
        if (source != null) {
            source.pauseUntil(time);
        }
        note(Call.PAUSE, 0, time & 0xffff_ffff_ffffL, 0);
    }

    @Override
    public boolean moveTo(int core) {
        return note(Call.MOVE, core, 0, source != null && source.moveTo(core) ? 1 : 0) != 0;
    }

    @Override
    public boolean guard() {
        return note(Call.GUARD, 0, 0, source != null && source.guard() ? 1 : 0) != 0;
    }

    @Override
    public int resumeStep(int replica, Origin origin) {
        return (int) note(
                Call.RESUME_STEP, replica, origin.ordinal(), source == null ? 0 : source.resumeStep(replica, origin));
    }

    @Override
    public long runNanos(int fromStep) {
        return note(Call.RUN_NANOS, 0, fromStep, source == null ? 0 : source.runNanos(fromStep));
    }

    @Override
    public long run(int replica, int fromStep) {
        return note(Call.RUN, replica, fromStep, source == null ? 0 : source.run(replica, fromStep));
    }

    @Override
    public boolean memoryWasDamaged() {
        return note(Call.MEMORY, 0, 0, source != null && source.memoryWasDamaged() ? 1 : 0) != 0;
    }

    private long note(Call call, int subject, long argument, long answer) {
        long word = (long) call.ordinal() << 56 | (long) subject << 48 | argument;
        if (source == null) {
            if (length + 1 >= words.length || words[length] != word) {
                throw new IllegalStateException(call.name());
            }
            length += 2;
            return words[length - 1];
        }
        words[length++] = word;
        words[length++] = answer;
        return answer;
    }
}
