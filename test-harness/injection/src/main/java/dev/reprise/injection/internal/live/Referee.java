package dev.reprise.injection.internal.live;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Task;
import dev.reprise.frame.FrameReceiver;
import dev.reprise.internal.base.text.Names;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stands where the actuator would, and holds each output against an unprotected twin that no fault can reach. One thread. */
final class Referee<L extends ControlLaw> {
    /** The jobs that may be missing before one that is there. */
    private static final int LOOK_AHEAD = 4;

    // Since the last call of forget.
    long longestGapNanos;
    long lostOutputs;
    long rejectedFrames;

    /** The causes of the fail-safes. */
    final Set<Failure.Cause> causes = EnumSet.noneOf(Failure.Cause.class);

    /** Since job 0. */
    long failSafes;

    /** What was wrong with the first output that was. Nothing after it is judged. */
    @Nullable
    String wrong;

    long wrongJob;

    private final Wire wire;
    private final Script<L> script;
    private final L twin;
    private final LongConsumer inputs;
    private final Supplier<long[]> outputs;
    private final @Nullable FrameReceiver receiver;
    private long job;

    private long rightAt;
    private long lookedAt = System.nanoTime();

    Referee(Script<L> script, Wire wire) {
        this.wire = wire;
        this.script = script;
        Task<L> task = script.subject().task();
        twin = script.access().timed(task.factory()).get();
        inputs = script.access().withHeldEvents(twin, script.inputs().apply(twin));
        outputs = script.access().outputWordsOf(twin);
        receiver = script.hasFrames() ? new FrameReceiver(task.frameId().getAsInt(), task.period()) : null;
        rightAt = lookedAt;
    }

    /** Judges the jobs that have ended. */
    void look() {
        long start = System.nanoTime();
        while (wrong == null && hasEnded()) {
            judge();
            job++;
        }
        lookedAt = start;
    }

    void forget() {
        longestGapNanos = 0;
        lostOutputs = 0;
        rejectedFrames = 0;
        causes.clear();
    }

    /** In words, what has come in place of right outputs since {@link #forget}. */
    List<String> insteadOfOutputs() {
        List<String> seen = new ArrayList<>();
        causes.forEach(cause -> seen.add("jobs failed safe as " + Names.of(cause)));
        if (rejectedFrames > 0) {
            seen.add("the receiver rejected frames");
        }
        return seen;
    }

    /** The first job that has not been judged. */
    long job() {
        return job;
    }

    /** When the last right output was sent. */
    long rightAt() {
        return rightAt;
    }

    /** For how long there had been no right output, at the last look. */
    long silenceNanos() {
        return lookedAt - rightAt;
    }

    /** A fail-safe does not end a job here, since a standby may run that job again. */
    private boolean hasEnded() {
        boolean ended = wire.wasSent(job);
        for (int ahead = 1; ahead <= LOOK_AHEAD && !ended; ahead++) {
            ended = wire.wasSensed(job + ahead);
        }
        return ended;
    }

    private void judge() {
        boolean sent = wire.wasSent(job);
        Failure.Cause cause = sent ? null : wire.failure(job);
        if (cause != null) {
            causes.add(cause);
            failSafes++;
        }
        // A job with neither verdict was kept, or the next would have had its number.
        String trouble = cause == null || cause == Failure.Cause.ACTUATOR ? advance() : null;
        if (!sent) {
            lostOutputs += cause == null ? 1 : 0;
        } else if (receiver != null && receiver.check(wire.contents(job), lookedAt) != FrameReceiver.Status.ACCEPTED) {
            rejectedFrames++;
        } else if (trouble != null || !isRight(wire.contents(job))) {
            wrongJob = job;
            wrong = "job " + job
                    + (trouble == null ? " gave a wrong output" : " gave an output, where a fault-free run " + trouble);
        } else {
            // The sender's reading of the clock may have been struck, so it counts only between two of the judge's own.
            long sentAt = Math.max(Math.max(lookedAt, rightAt), Math.min(wire.sentAt(job), System.nanoTime()));
            longestGapNanos = Math.max(longestGapNanos, sentAt - rightAt);
            rightAt = sentAt;
        }
    }

    private @Nullable String advance() {
        inputs.accept(job);
        try {
            for (int step = 0; step < twin.steps(); step++) {
                if (!script.access().step(twin, wire.tick(job, step))) {
                    return "fails its acceptance test";
                }
            }
            return null;
        } catch (RuntimeException e) {
            return "throws " + e;
        }
    }

    private boolean isRight(ByteBuffer contents) {
        return receiver == null
                ? contents.asLongBuffer().equals(LongBuffer.wrap(outputs.get()))
                : contents.position(FrameReceiver.HEADER_BYTES)
                        .equals(script.access().payloadOf(twin));
    }
}
