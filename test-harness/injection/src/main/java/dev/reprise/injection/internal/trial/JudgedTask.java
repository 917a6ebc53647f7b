package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Link;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.frame.FrameReceiver;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.WholeSystem;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.host.Host;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stands in for one task's callbacks. It judges what each is given, and passes that on to the trial's plant. */
final class JudgedTask<L extends ControlLaw> {

    /** The task that the agent runs. */
    final Task<L> task;

    private final VirtualProcessor processor;
    private final boolean agentToo;

    /** What comes before "job 7" in a story. */
    private final String label;

    private @Nullable Judge<L> judge;

    // The present trial.
    private Scoresheet sheet = new Scoresheet();
    private Task<L> plant;
    private @Nullable Host host;
    private @Nullable Judge<L> twin;
    private @Nullable FrameReceiver receiver;
    private int failuresInARow;
    private long verdictAt;

    /** When the last job that the task kept had started. */
    private long keptAt;

    // The present job.
    private long job;
    private boolean owesVerdict;
    private long startedAt;
    private final List<Fed> fed = new ArrayList<>();

    /** The payload of its frame, if the receiver has accepted it. */
    private @Nullable ByteBuffer accepted;

    /** Outputs that a link has handed over, of a job that started at this time. */
    private record Fed(Link<?, ?> link, long producedAt) {}

    /** What a plant is told when its receiver has had no sound frame. */
    private record Rejection(long job) implements Failure {
        @Override
        public Cause cause() {
            return Cause.UNCONFIRMED;
        }

        @Override
        public long consecutive() {
            return 1;
        }

        @Override
        public @Nullable String signal() {
            return null;
        }

        @Override
        public @Nullable Throwable exception() {
            return null;
        }
    }

    /** @param others finds a producer by its name, once the trials have begun */
    JudgedTask(Task<L> settings, Setup setup, VirtualProcessor processor, Function<String, JudgedTask<?>> others) {
        this.processor = processor;
        agentToo = setup.agentToo();
        label = setup.subject() instanceof WholeSystem ? settings.name() + ' ' : "";
        plant = settings;
        Task.Builder<L> wired = settings.toBuilder();
        settings.frameId().ifPresent(id -> wired.frames(id, this::receive));
        for (int place = 0; place < settings.links().size(); place++) {
            intercept(wired, settings.links().get(place), place, others);
        }
        task = wired.sense(this::sense)
                .actuate(this::actuate)
                .failSafe(this::failSafe)
                .build();
    }

    /** It must be called once, before any trial. */
    void judgeAgainst(TrialStatics statics) {
        judge = new Judge<>(statics.reference, statics.access);
    }

    /** @param wired this task with the trial's plant for its callbacks */
    @SuppressWarnings("unchecked") // A task's name and place are the same in every trial, and so is its law.
    void begin(Scoresheet next, Task<?> wired, Host running) {
        sheet = next;
        plant = (Task<L>) wired;
        host = running;
        judge().reset();
        twin = null;
        receiver = task.frameId().isPresent() ? new FrameReceiver(task.frameId().getAsInt(), task.hangTimeout()) : null;
        failuresInARow = 0;
        owesVerdict = false;
        fed.clear();
    }

    /** Has an instance from this factory repeat each job that the task keeps, until the trial ends. */
    void repeatOn(Supplier<? extends ControlLaw> factory, LawAccess access) {
        twin = new Judge<>(factory, access);
    }

    /** This job must get a verdict. */
    void expect(long number) {
        if (number != job) {
            settle();
        }
        job = number;
        owesVerdict = true;
    }

    /** The job that was expected is over. Only a callback counts: with none, the actuator keeps a stale value, and nobody knows. */
    void settle() {
        if (owesVerdict && receiver != null) {
            // Unless it gets frames: then its receiver times out.
            sheet.failSafe();
        } else if (owesVerdict) {
            wrong("ended with no output and no fail-safe");
        }
        owesVerdict = false;
    }

    long verdictAt() {
        return verdictAt;
    }

    private <P extends ControlLaw> void intercept(
            Task.Builder<L> wired, Link<P, L> link, int place, Function<String, JudgedTask<?>> others) {
        wired.inputFrom(link.producer(), link.maxAge(), (from, to) -> {
            JudgedTask<?> producer = others.apply(link.producer().name());
            fed.add(new Fed(link, producer.keptAt));
            // After a wrong output the producer's reference is no longer what it delivered.
            if (sheet.wrongJobs() == 0 && !producer.hasGiven(from)) {
                sheet.wrong(
                        processor.now(),
                        task + " was fed what " + link.producer() + " has not delivered: "
                                + producer.judge().lastError());
            }
            @SuppressWarnings("unchecked") // As in begin.
            Link<P, L> own = (Link<P, L>) plant.links().get(place);
            callPlant("copy from " + link.producer(), () -> own.copy().accept(from, to));
        });
    }

    private boolean hasGiven(Object outputs) {
        processor.suspend();
        try {
            return judge().isLatest(outputs);
        } finally {
            processor.resume();
        }
    }

    private void sense(L law) {
        Tick tick = requireNonNull(host).tick(task);
        expect(tick.job());
        startedAt = tick.timeNanos();
        for (Fed each : fed) {
            if (startedAt - each.producedAt() > each.link().maxAge().toNanos()) {
                wrong("was fed outputs of " + each.link().producer() + " that were past their max-age");
            }
        }
        fed.clear();
        Consumer<L> sense = port -> callPlant("sense", () -> plant.sense().accept(port));
        Judge<L> repeating = twin;
        judge().sense(law, tick, repeating == null ? sense : port -> repeating.sense(port, tick, sense));
    }

    private void receive(ByteBuffer frame) {
        callPlant("transmit", () -> plant.transmit().accept(frame.duplicate().order(frame.order())));
        FrameReceiver.Status status = requireNonNull(receiver).check(frame, processor.now());
        accepted = null;
        if (status == FrameReceiver.Status.ACCEPTED) {
            accepted = ByteBuffer.allocate(
                            frame.position(FrameReceiver.HEADER_BYTES).remaining())
                    .put(frame)
                    .flip();
        } else {
            sheet.tell(
                    processor.now(),
                    "the receiver rejected the frame of " + label + "job " + job + ": " + Names.of(status));
        }
    }

    private void actuate(L law) {
        verdict();
        keptAt = startedAt;
        failuresInARow = 0;
        ByteBuffer payload = accepted;
        accepted = null;
        processor.suspend();
        try {
            if (twin != null) {
                twin.advance();
            }
            if (receiver != null && payload == null) {
                // The task has kept the job, but the receiver goes to its safe state.
                judge().advance();
                sheet.failSafe();
                callPlant("failSafe", () -> plant.failSafe().accept(law, new Rejection(job)));
                return;
            } else if (!(payload == null ? judge().judge(law) : judge().judge(payload))) {
                wrong("delivered a wrong output: " + judge().lastError());
            }
            callPlant("actuate", () -> plant.actuate().accept(law));
        } finally {
            processor.resume();
        }
    }

    private void failSafe(L law, Failure failure) {
        verdict();
        if (plantIsBroken(failure)) {
            sheet.note(Mishap.ofInput(label, failure));
        } else if (failure.cause() == Failure.Cause.STALE && !sheet.isArmed() && !sheet.hasFailedSafe()) {
            sheet.note(Mishap.ofLink(label, failure));
        }
        sheet.failSafe();
        boolean kept = failure.cause() == Failure.Cause.ACTUATOR;
        if (failure.cause() == Failure.Cause.MEMORY || (!kept && ++failuresInARow == task.resetAfter())) {
            judge().reset();
            failuresInARow = 0;
        }
        callPlant("failSafe", () -> plant.failSafe().accept(law, failure));
    }

    private void verdict() {
        owesVerdict = false;
        verdictAt = processor.now();
    }

    /**
     * Whether the inputs have failed by the plant's own doing. They may leave their range once it has had a wrong output, or
     * none. A law that throws or loops by itself only spoils its trial.
     */
    private boolean plantIsBroken(Failure failure) {
        boolean disturbed = sheet.isArmed() && (sheet.wrongJobs() > 0 || agentToo);
        return failure.cause() == Failure.Cause.SENSOR && !disturbed && !sheet.hasFailedSafe();
    }

    private void callPlant(String method, Runnable callback) {
        try {
            callback.run();
        } catch (Throwable e) {
            sheet.note(Mishap.ofPlant(label.isEmpty() ? method : method + " for " + task, e));
        }
    }

    private void wrong(String what) {
        sheet.wrong(processor.now(), label + "job " + job + ' ' + what);
    }

    private Judge<L> judge() {
        return requireNonNull(judge);
    }
}
