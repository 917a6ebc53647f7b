package dev.reprise.injection;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Outputs;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.access.SimulatedCores;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One task on three cores in virtual time, beside an unprotected twin. Each call that leaves the agent is a point, at which a test may
 * act: a callback, a step of the law, or a call of the platform.
 */
final class Drill<L extends Drill.Law> implements Platform, SimulatedCores {
    static final long PERIOD_NANOS = 2_000_000;
    private static final long STEP_NANOS = 10_000;

    /** What befalls one job. Each fault is on core 0. */
    enum Scene {
        CALM,
        SPLIT,
        BAD_SENSOR,
        MISCALCULATION,
        THROW,
        LASTING_FAULT
    }

    /** A law whose steps tell the drill of themselves. */
    abstract static class Law implements ControlLaw {
        static final ArithmeticException FAULT = new ArithmeticException("a fault");

        transient Drill<?> drill;

        /** What a faulty core adds to a result. */
        final double error() {
            return drill == null ? 0 : drill.step();
        }

        abstract void sense(int job, boolean valid);

        /** Its outputs, to be compared by {@code equals}. */
        abstract Object outputs();
    }

    final Task<L> task;
    final Host host;
    final RecoveryAgent agent;
    final List<String> complaints = new ArrayList<>();

    /** Is called at each point, with its kind. */
    Consumer<String> atPoint = kind -> {};

    /** The steps that have run in the present job, on any instance. */
    private int steps;

    private final Supplier<L> factory;
    private final Outputs<L> reader;
    final List<Failure.Cause> failures = new ArrayList<>();
    private L twin;
    private Object lastOutputs;
    private Scene scene = Scene.CALM;
    private boolean struck;
    private int job;
    private int actuations;
    private int core;
    private long now;

    Drill(Supplier<L> factory, Consumer<Task.Builder<L>> settings, Consumer<RecoveryAgent.Builder> more) {
        this.factory = factory;
        twin = factory.get();
        lastOutputs = twin.outputs();
        Task.Builder<L> builder = Task.of("drill", () -> {
                    L law = factory.get();
                    law.drill = this;
                    return law;
                })
                .period(Duration.ofNanos(PERIOD_NANOS))
                .samples((law, sample) -> law.sense(sample, true))
                .sense(this::sense)
                .actuate(this::actuate)
                .failSafe(this::failSafe);
        settings.accept(builder);
        task = builder.build();
        RecoveryAgent.Builder agentSettings =
                RecoveryAgent.builder().platform(this).task(task).diagnosisTime(Duration.ofNanos(20_000));
        more.accept(agentSettings);
        host = Workbench.of(agentSettings, new NativeUnits(), Task::factory).newAgent(agentSettings, this);
        agent = host.agent();
        reader = agent.outputs(task);
    }

    /** Runs a job, and complains unless it had exactly one verdict, and the one that {@code run} gave. */
    Verdict play(Scene next) {
        scene = next;
        struck = false;
        job++;
        steps = 0;
        actuations = 0;
        failures.clear();
        Verdict verdict;
        if (next == Scene.SPLIT) {
            agent.begin(task, now + PERIOD_NANOS);
            verdict = agent.finish(task);
        } else {
            verdict = agent.run(task);
        }
        scene = Scene.CALM;
        // An actuate that throws is followed by the fail-safe, and that is one verdict.
        boolean failed = failures.size() == 1 && (actuations == 0 || failures.get(0) == Failure.Cause.ACTUATOR);
        boolean one =
                verdict.actuated() ? actuations == 1 && failures.isEmpty() : verdict == Verdict.FAIL_SAFE && failed;
        complain(!one, verdict + " after " + actuations + " actuations and the fail-safes " + failures);

        return verdict;
    }

    /** Lets the tests run, and complains of a wrong output at a reader, or of a core that was condemned without a fault. */
    void rest(boolean coreZeroWasFaulty) {
        agent.idle(now + PERIOD_NANOS);
        if (job % 64 < 4) {
            host.poll();
        }
        reader.refresh();
        complain(
                !reader.law().outputs().equals(lastOutputs),
                "a reader got " + reader.law().outputs() + " for " + lastOutputs);
        for (Health.CoreHealth each : agent.health().cores()) {
            boolean condemned = each.state() == Health.CoreState.QUARANTINED || each.state() == Health.CoreState.FAULTY;
            complain(
                    condemned && !(coreZeroWasFaulty && each.core() == 0),
                    "core " + each.core() + " is " + each.state());
        }
    }

    /** Makes the task and the cores as new, from the next job on. */
    void renew() {
        // A worker whose order or reply was damaged is lost, and replaced.
        if (task.placement() == Placement.PARALLEL) {
            host.watch(0);
            host.watch(task.hangTimeout().toNanos());
            host.poll();
        }
        agent.reset(task);
        IntStream.range(0, 3).forEach(agent::clearQuarantine);
        twin = factory.get();
    }

    long now() {
        return now;
    }

    int stepsEachRun() {
        return twin.steps();
    }

    private void complain(boolean wrong, String complaint) {
        if (wrong) {
            complaints.add(complaint);
        }
    }

    private void sense(L law) {
        atPoint.accept("sense");
        law.sense(job, scene != Scene.BAD_SENSOR);
    }

    private void actuate(L law) {
        actuations++;
        advanceTwin();
        if (!law.outputs().equals(lastOutputs)) {
            complaints.add("the actuator got " + law.outputs() + " for " + lastOutputs);
        }
        atPoint.accept("actuate");
    }

    private void failSafe(L law, Failure failure) {
        failures.add(failure.cause());
        if (failure.cause() == Failure.Cause.ACTUATOR && actuations == 0) {
            advanceTwin();
        } else if (failure.cause() == Failure.Cause.MEMORY) {
            twin = factory.get();
        }
        if (!law.outputs().equals(lastOutputs)) {
            complaints.add("the fail-safe got " + law.outputs() + " for " + lastOutputs);
        }
        atPoint.accept("fail-safe");
    }

    private void advanceTwin() {
        twin.sense(job, true);
        for (int step = 0; step < twin.steps(); step++) {
            twin.step(null);
        }
        lastOutputs = twin.outputs();
    }

    private double step() {
        atPoint.accept("step");
        now += STEP_NANOS;
        steps++;
        // On one core, a fault that began before the second run would spoil both alike, and no seal is to blame for
        // that.
        boolean begun = steps > twin.steps() || task.placement() != Placement.SAME_CORE;
        boolean brief = (scene == Scene.MISCALCULATION || scene == Scene.THROW)
                && !struck
                && steps <= task.replicas() * twin.steps();
        boolean faulty = core == 0 && begun && (brief || scene == Scene.LASTING_FAULT);
        struck |= faulty;
        if (faulty && scene == Scene.THROW) {
            throw Law.FAULT;
        }
        return faulty ? 1_000 : 0;
    }

    @Override
    public int[] cores() {
        return new int[] {0, 1, 2};
    }

    @Override
    public boolean moveTo(int target) {
        atPoint.accept("moveTo");
        now += target == core ? 0 : 2 * STEP_NANOS;
        core = target;
        return true;
    }

    @Override
    public boolean isOn(int asked) {
        // If this throws after the first run, that is made again, and is still the first.
        int done = steps;
        steps = done == twin.steps() ? 0 : done;
        atPoint.accept("isOn");
        steps = done;
        return asked == core;
    }

    @Override
    public void release() {
        atPoint.accept("release");
    }

    @Override
    public long nanoTime() {
        atPoint.accept("nanoTime");
        now += 1_000;
        return now;
    }

    @Override
    public void pauseUntil(long nanoTime) {
        atPoint.accept("pauseUntil");
        now = Math.max(now, nanoTime);
    }

    @Override
    public void runBeside(int cpu, Runnable work, Runnable ended) {
        int callers = core;
        core = cpu;
        work.run();
        core = callers;
        ended.run();
        atPoint.accept("reply");
    }

    @Override
    public void runBesideAt(long nanoTime, int cpu, Runnable work) {}

    @Override
    public void awaitWork(long nanoTime) {
        pauseUntil(nanoTime);
    }
}
