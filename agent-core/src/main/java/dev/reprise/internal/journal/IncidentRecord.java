package dev.reprise.internal.journal;

import dev.reprise.Failure;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.state.image.Signal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A job that was recovered or failed safe, or a fail-safe for a task that was only waiting.
 *
 * @param cause why the fail-safe was called; null if it was not
 * @param core where the error showed, as a place in the pool
 * @param otherCore where the other replica ran
 * @param step where a signalled or rejected error showed
 * @param input the plain input that is outside its range, or -1
 * @param path the input, output or state concerned, or empty
 * @param trouble why an object at that path could not be read, or empty
 * @param answersOnly whether the blamed core passes the self-test, and so fails only the law's known answers
 * @param exception what was thrown, or empty
 * @param staleness what was wrong with a link, if that is the cause
 */
public record IncidentRecord(
        int task,
        long job,
        long timeNanos,
        Failure.@Nullable Cause cause,
        int core,
        int otherCore,
        int step,
        int input,
        String path,
        String trouble,
        boolean answersOnly,
        RecoveryResult resolution,
        String exception,
        @Nullable Staleness staleness) {

    public static final int MOST_TEXT = 200;

    /** The length of the longest record that goes to the notices. */
    public static final int MOST_WORDS =
            9 + RecoveryResult.WORDS + Staleness.WORDS + 4 * RecordWriter.textWords(MOST_TEXT);

    /** The same facts as the task's thread holds them, reused. */
    public static final class Draft {
        public long job;
        public long timeNanos;
        public Failure.@Nullable Cause cause;
        public int core;
        public int otherCore;
        public int step;
        public int input = -1;
        public final StringBuilder path = new StringBuilder(2 * MOST_TEXT);
        public @Nullable String trouble;
        public boolean answersOnly;
        public @Nullable Throwable exception;
        private int link;
        private Staleness.Reason reason = Staleness.Reason.NO_OUTPUT;
        private long producersJob;
        private long ageNanos;

        public void clear() {
            cause = null;
            exception = null;
            input = -1;
            path.setLength(0);
            trouble = null;
            answersOnly = false;
        }

        public void name(CharSequence signal) {
            path.setLength(0);
            path.append(signal);
        }

        /** Notes the parts of a {@link Staleness}. */
        public void stale(int staleLink, Staleness.Reason why, long lastJob, long age) {
            link = staleLink;
            reason = why;
            producersJob = lastJob;
            ageNanos = age;
        }

        void write(RecordWriter out, int task, RecoveryResult resolution) {
            out.start(RecordType.INCIDENT, task).put(job).put(timeNanos).put(cause == null ? 0 : cause.ordinal() + 1);
            out.put(core).put(otherCore).put(step).put(input).put(answersOnly ? 1 : 0);
            int at = out.reserve(RecoveryResult.WORDS);
            resolution.save(out.words(), at);
            out.text(exception == null ? null : exception.getClass().getName(), MOST_TEXT)
                    .text(message(), MOST_TEXT)
                    .text(path, MOST_TEXT)
                    .text(trouble, MOST_TEXT);
            if (cause == Failure.Cause.STALE) {
                out.put(link).put(reason.ordinal()).put(producersJob).put(ageNanos);
            }
        }

        private @Nullable String message() {
            try {
                return exception == null ? null : exception.getMessage();
            } catch (Throwable e) {
                return null;
            }
        }
    }

    public static IncidentRecord read(RecordReader in, RunHeader run) {
        TaskHeader task = run.tasks().get(in.subject());
        long job = in.word();
        long time = in.word();
        int causeWord = in.index(Failure.Cause.values().length + 1);
        Failure.Cause cause = causeWord == 0 ? null : Failure.Cause.values()[causeWord - 1];
        int core = in.index(run.cores().length);
        int otherCore = in.index(run.cores().length);
        int step = (int) in.word();
        int signal = (int) in.word();
        // Format 1 numbers the state's signals too, and has no texts for them.
        List<Signal> numbered = cause == Failure.Cause.SENSOR ? task.inputs() : task.signals();
        Objects.checkIndex(signal + 1, numbered.size() + 1);
        boolean answersOnly = in.word() != 0;
        RecoveryResult resolution = new RecoveryResult();
        resolution.load(in.words(RecoveryResult.WORDS), 0);
        Objects.checkIndex(resolution.culprit + 1, run.cores().length + 1);
        Objects.checkIndex(resolution.spare + 1, run.cores().length + 1);
        String type = in.text();
        String message = in.text();
        String path =
                task.state() == null ? (signal < 0 ? "" : numbered.get(signal).name()) : in.text();
        return new IncidentRecord(
                in.subject(),
                job,
                time,
                cause,
                core,
                otherCore,
                step,
                cause == Failure.Cause.SENSOR ? signal : -1,
                path,
                task.state() == null ? "" : in.text(),
                answersOnly,
                resolution,
                message.isEmpty() ? type : type + ": " + message,
                cause == Failure.Cause.STALE ? Staleness.read(in, task) : null);
    }
}
