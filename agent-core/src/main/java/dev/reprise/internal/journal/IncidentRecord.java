package dev.reprise.internal.journal;

import dev.reprise.Failure;
import dev.reprise.internal.recovery.Resolution;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A job that was recovered or failed safe, or a fail-safe for a task that was only waiting.
 *
 * @param cause why the fail-safe was called; null if it was not
 * @param core where the error showed, as a place in the pool
 * @param otherCore where the other replica ran
 * @param step where a signalled or rejected error showed
 * @param signal the signal concerned, or -1: among the inputs for a sensor failure, else in the image
 * @param answersOnly whether the blamed core passes the self-test, and so fails only the law's known answers
 * @param exception what was thrown, or empty
 */
public record IncidentRecord(
        int task,
        long job,
        long timeNanos,
        Failure.@Nullable Cause cause,
        int core,
        int otherCore,
        int step,
        int signal,
        boolean answersOnly,
        Resolution resolution,
        String exception) {

    private static final int MOST_TEXT = 200;

    /** The length of the longest record that goes to the notices. */
    public static final int MOST_WORDS = 9 + Resolution.WORDS + 2 * RecordWriter.textWords(MOST_TEXT);

    /** The same facts as the task's thread holds them, reused. */
    public static final class Draft {
        public long job;
        public long timeNanos;
        public Failure.@Nullable Cause cause;
        public int core;
        public int otherCore;
        public int step;
        public int signal = -1;
        public boolean answersOnly;
        public @Nullable Throwable exception;

        void write(RecordWriter out, int task, Resolution resolution) {
            out.start(RecordType.INCIDENT, task).put(job).put(timeNanos).put(cause == null ? 0 : cause.ordinal() + 1);
            out.put(core).put(otherCore).put(step).put(signal).put(answersOnly ? 1 : 0);
            int at = out.reserve(Resolution.WORDS);
            resolution.save(out.words(), at);
            out.text(exception == null ? null : exception.getClass().getName(), MOST_TEXT)
                    .text(message(), MOST_TEXT);
        }

        private @Nullable String message() {
            try {
                return exception == null ? null : exception.getMessage();
            } catch (RuntimeException e) {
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
        Objects.checkIndex(signal + 1, (cause == Failure.Cause.SENSOR ? task.inputs() : task.signals()).size() + 1);
        boolean answersOnly = in.word() != 0;
        Resolution resolution = new Resolution();
        resolution.load(in.words(Resolution.WORDS), 0);
        Objects.checkIndex(resolution.culprit + 1, run.cores().length + 1);
        Objects.checkIndex(resolution.spare + 1, run.cores().length + 1);
        String type = in.text();
        String message = in.text();
        return new IncidentRecord(
                in.subject(),
                job,
                time,
                cause,
                core,
                otherCore,
                step,
                signal,
                answersOnly,
                resolution,
                message.isEmpty() ? type : type + ": " + message);
    }
}
