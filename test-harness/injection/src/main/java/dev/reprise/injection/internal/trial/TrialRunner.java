package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.frame.FrameReceiver;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.model.Trials;
import dev.reprise.injection.internal.model.Wiring;
import dev.reprise.injection.internal.processor.Unit;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.hash.Hashes;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import dev.reprise.kernel.internal.table.Cursor;
import dev.reprise.kernel.internal.table.Table;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The trials of one setup. A trial depends on the seed and its number alone. */
public final class TrialRunner<L extends ControlLaw> implements Trials {
    /** The fault waits for a varying number of jobs, so that it meets the law in varied states. */
    private static final int LEAST_LEAD_IN = 2;

    private static final int MOST_LEAD_IN = 18;
    private static final int MOST_LINES = 200;

    private final Setup<L> setup;
    private final VirtualProcessor processor;
    private final Task<L> task;
    private final Rig rig;
    private final Judge<L> judge;
    private final TrialStatics statics;
    private final List<Unit> units;
    private final long periodNanos;

    // The present trial.
    private Wiring<L> wiring = new Wiring<>(law -> {}, law -> {}, law -> {});
    private @Nullable Host host;
    private long job;
    private int verdicts;
    private List<String> story = new ArrayList<>();
    private long wrongJobs;
    private @Nullable FrameReceiver receiver;

    /** The payload of the present job's frame, if the receiver has accepted it. */
    private @Nullable ByteBuffer accepted;

    private boolean armed;
    private @Nullable Mishap mishap;
    private boolean failedSafe;
    private int failuresInARow;
    private long reportedAt;
    private long lastVerdictAt;

    public TrialRunner(Setup<L> setup, RewritingLoader loader, VirtualProcessor processor) {
        this.setup = setup;
        this.processor = processor;
        Task.Builder<L> wired = setup.task().toBuilder();
        setup.task().frameId().ifPresent(id -> wired.frames(id, this::receive));
        task = wired.sense(this::sense)
                .actuate(this::actuate)
                .failSafe(this::failSafe)
                .build();
        periodNanos = task.period().toNanos();
        rig = new Rig(loader, processor, setup.cores(), List.of(task), setup.agent());
        statics = new TrialStatics(rig.law(0), task.factory(), () -> loader.copiesOf(setup.law(), ControlLaw.class));
        judge = new Judge<>(statics.reference, statics.access);
        // A fault in a unit that the law never uses would only pad the count of trials.
        units = rig.unitsUsed(0);
        long runNanos = rig.runNanos(0);
        boolean once = task.protection() == Protection.NONE || task.placement() == Placement.PARALLEL;
        if ((once ? 1 : 2) * runNanos > task.deadline().toNanos()) {
            throw new IllegalArgumentException("one run of " + setup.law().getName() + " takes "
                    + Durations.format((double) runNanos) + " on the simulated processor, so "
                    + (once ? "it does" : "two do") + " not fit its deadline; give it a longer period");
        }
    }

    @Override
    public TrialResult run(long trial, @Nullable Path journal) {
        return run(setup.fault(), trial, journal);
    }

    /** With another fault than the setup's, which saves commissioning the law again. */
    public TrialResult run(FaultModel model, long trial, @Nullable Path journal) {
        SplittableRandom random = new SplittableRandom(Hashes.combine(Hashes.mix(setup.seed()), trial));
        int coresInUse = task.placement() == Placement.SAME_CORE ? 1 : Math.min(task.replicas(), setup.cores());
        DrawnFault fault = DrawnFault.draw(model, random, units, coresInUse);
        int leadIn = random.nextInt(LEAST_LEAD_IN, MOST_LEAD_IN);
        begin(random.nextLong());
        long faultAt = 0;
        boolean recovered = false;
        Host running = rig.newAgent(builder -> {
            builder.onIncident(this::heard);
            if (journal != null) {
                builder.journal(journal);
            }
        });
        host = running;
        MemoryFault memory = new MemoryFault(running, task, rig.law(0));
        try (RecoveryAgent agent = running.agent()) {
            long jobNanos = 0;
            Cursor cursor = new Cursor(running, Table.of(task));
            for (job = 0; job <= leadIn + setup.jobs() && !rig.hung() && mishap == null; job++) {
                long release = job * periodNanos;
                if (job == leadIn) {
                    armed = true;
                    faultAt = release + (long) (fault.phase() * (double) (model.aimed() ? jobNanos : periodNanos));
                    long start = faultAt;
                    fault.arm(processor, start, memory, line -> tell(start, line));
                }
                recovered |= runJob(agent, cursor, release) == Verdict.RECOVERED;
                jobNanos = lastVerdictAt - release;
                processor.suspend();
                // What the watchdog's thread and the background thread have done meanwhile.
                running.watch(periodNanos);
                running.poll();
                processor.resume();
            }
            processor.suspend();
        }
        Health health = running.agent().health();
        memory.undo();
        statics.putBack();
        if (mishap != null) {
            mishap.raise(trial, setup.seed());
        }
        return result(trial, health, model, fault, recovered, faultAt);
    }

    @Override
    public boolean isSpoiled() {
        return statics.isSpoiled();
    }

    private void begin(long plantSeed) {
        judge.reset();
        receiver = task.frameId().isPresent() ? new FrameReceiver(task.frameId().getAsInt(), task.hangTimeout()) : null;
        story = new ArrayList<>();
        wrongJobs = 0;
        armed = false;
        mishap = null;
        failedSafe = false;
        reportedAt = -1;
        failuresInARow = 0;
        if (setup.plant() != null) {
            wiring = setup.plant().apply(plantSeed);
        } else {
            ObjIntConsumer<L> inputs = task.samples().orElseGet(() -> rig.law(0).randomInputs(plantSeed));
            int[] row = {0};
            wiring = new Wiring<>(law -> inputs.accept(law, row[0]++), law -> {}, law -> {});
        }
    }

    /** A period, as the executive spends it; but one that is late is never skipped. */
    private Verdict runJob(RecoveryAgent agent, Cursor cursor, long release) {
        verdicts = 0;
        Verdict verdict = Verdict.FAIL_SAFE;
        try {
            processor.pauseUntil(release);
            verdict = agent.run(task, release + task.deadline().toNanos());
            if (setup.idleTests() && !rig.hung()) {
                cursor.startAt(release + periodNanos);
                cursor.lendIdleTime();
                processor.pauseUntil(cursor.lastLookAt());
                cursor.lendIdleTime();
            }
        } catch (VirtualProcessor.Hung e) {
            // The watchdog has had its time, as it would in production.
            lastVerdictAt = processor.now();
        }
        // Only a callback counts. With none, the actuator is left with a stale value, and nobody knows.
        if (verdicts == 0 && receiver != null) {
            // Unless it gets frames: then its receiver times out.
            failedSafe = true;
        } else if (verdicts == 0 && wrongJobs++ == 0) {
            tell(processor.now(), "job " + job + " ended with no output and no fail-safe");
        }
        return verdict;
    }

    private void sense(L law) {
        judge.sense(law, requireNonNull(host).tick(task), port -> callPlant("sense", wiring.sense(), port));
    }

    private void receive(ByteBuffer frame) {
        FrameReceiver.Status status = requireNonNull(receiver).check(frame, processor.now());
        accepted = null;
        if (status == FrameReceiver.Status.ACCEPTED) {
            accepted = ByteBuffer.allocate(
                            frame.position(FrameReceiver.HEADER_BYTES).remaining())
                    .put(frame)
                    .flip();
        } else {
            tell(processor.now(), "the receiver rejected the frame of job " + job + ": " + Names.of(status));
        }
    }

    private void actuate(L law) {
        verdicts++;
        lastVerdictAt = processor.now();
        failuresInARow = 0;
        ByteBuffer payload = accepted;
        accepted = null;
        processor.suspend();
        try {
            if (receiver != null && payload == null) {
                // The task has kept the job, but the receiver goes to its safe state.
                judge.advance();
                failedSafe = true;
                callPlant("failSafe", wiring.failSafe(), law);
                return;
            } else if (!(payload == null ? judge.judge(law) : judge.judge(payload)) && wrongJobs++ == 0) {
                tell(lastVerdictAt, "job " + job + " delivered a wrong output: " + judge.lastError());
            }
            callPlant("actuate", wiring.actuate(), law);
        } finally {
            processor.resume();
        }
    }

    private void failSafe(L law, Failure failure) {
        verdicts++;
        lastVerdictAt = processor.now();
        if (plantIsBroken(failure)) {
            note(Mishap.ofInput(failure));
        }
        failedSafe = true;
        boolean kept = failure.cause() == Failure.Cause.ACTUATOR;
        if (failure.cause() == Failure.Cause.MEMORY || (!kept && ++failuresInARow == task.resetAfter())) {
            judge.reset();
            failuresInARow = 0;
        }
        callPlant("failSafe", wiring.failSafe(), law);
    }

    /**
     * Whether the inputs have failed by the plant's own doing. They may leave their range once it has had a wrong output, or
     * none. A law that throws or loops by itself only spoils its trial.
     */
    private boolean plantIsBroken(Failure failure) {
        boolean disturbed = armed && (wrongJobs > 0 || setup.agentToo());
        return failure.cause() == Failure.Cause.SENSOR && !disturbed && !failedSafe;
    }

    private void callPlant(String method, Consumer<L> callback, L law) {
        try {
            callback.accept(law);
        } catch (Throwable e) {
            note(Mishap.ofPlant(method, e));
        }
    }

    /** The agent catches whatever a callback throws, so the first mishap is kept until the agent has closed. */
    private void note(Mishap next) {
        mishap = mishap == null ? next : mishap;
    }

    private void heard(Incident incident) {
        long time = incident.time().toNanos();
        reportedAt = reportedAt < 0 ? time : Math.min(reportedAt, time);
        tell(time, incident.toString());
    }

    private void tell(long time, String line) {
        if (story.size() < MOST_LINES) {
            story.add(String.format(Locale.ROOT, "%9.3f ms  %s", (double) time / 1e6, line));
        }
    }

    private TrialResult result(
            long trial, Health health, FaultModel model, DrawnFault fault, boolean recovered, long faultAt) {
        Health.TaskHealth counts = health.tasks().get(0);
        TrialOutcome harmless = recovered || counts.badRuns() + counts.fallbacks() > 0
                ? TrialOutcome.RECOVERED
                : TrialOutcome.NO_EFFECT;
        TrialOutcome safe = failedSafe ? TrialOutcome.FAIL_SAFE : harmless;
        List<Integer> condemned = health.cores().stream()
                .filter(core -> core.state() == Health.CoreState.QUARANTINED || core.state() == Health.CoreState.FAULTY)
                .map(Health.CoreHealth::core)
                .toList();
        boolean struckCondemned = model.kind().strikesUnit() && condemned.contains(fault.core());
        return new TrialResult(
                trial,
                wrongJobs > 0 ? TrialOutcome.WRONG_OUTPUT : safe,
                wrongJobs,
                reportedAt < 0 ? -1 : reportedAt - faultAt,
                rig.hung(),
                condemned.size() - (struckCondemned ? 1 : 0),
                struckCondemned && model.kind() == FaultModel.Kind.TRANSIENT,
                story);
    }
}
