package dev.reprise.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.cores.CoreReports;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.TestRounds;
import dev.reprise.internal.cores.TestScheduler;
import dev.reprise.internal.cores.TesterRig;
import dev.reprise.internal.job.lane.Releases;
import dev.reprise.internal.job.lane.SimulatedCarriers;
import dev.reprise.internal.job.lane.Simulator;
import dev.reprise.internal.job.lane.Workers;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.Tape;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.replica.JobInputs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The pipeline by itself: no agent, no callbacks and no recovery. */
class PipelineTest implements Simulator {
    private final TesterRig rig = new TesterRig(3, List.of());

    /** The core of each step, in order. */
    private final List<Integer> steps = new ArrayList<>();

    private final List<Runnable> replies = new ArrayList<>();
    private int faultyCore = -1;
    private int lateCore = -1;
    private RunLog log;

    private static final class Law implements ControlLaw {
        @Output
        long sum;

        private final transient PipelineTest test;

        Law(PipelineTest test) {
            this.test = test;
        }

        @Override
        public void step(Tick tick) {
            test.steps.add(test.rig.core);
            sum += test.rig.core == test.faultyCore ? 1_000 : 1;
        }
    }

    private Task.Builder<Law> task(Placement placement) {
        return Task.of("law", () -> new Law(this))
                .period(Duration.ofSeconds(1))
                .placement(placement)
                .guard(Guard.NEVER);
    }

    private ThreadContext newContext(Workers workers) {
        ContextOwnership ownership = new ContextOwnership(new AtomicBoolean());
        CoreReports reports = new CoreReports(rig.clock, rig.cores, rig.tester, rig.recorder, () -> {});
        TestScheduler scheduler = new TestScheduler(
                rig.clock,
                rig.mover,
                rig.tester,
                new TestRounds(rig.clock, rig.mover, rig.tester, reports),
                reports,
                ownership,
                1_000_000_000);
        return new ThreadContext(
                ownership,
                rig.cores,
                rig.mover,
                new ThreadContext.Testing(rig.tester, reports, scheduler),
                new Ladder(rig.cores.pool, new Tape(), Policy.LATEST),
                rig.recorder,
                workers.newWaiter());
    }

    /** One job, from sealed inputs to the vote. */
    private Outcome run(Task.Builder<Law> settings) {
        Task<Law> task = settings.build();
        int struck = faultyCore;
        faultyCore = -1;
        CommissionedLaw law = Commissioning.of(task, task.factory(), Platform.unpinned(), 0, false);
        rig.tester.addScreening(task, ScreeningPlan.NONE);
        Workers workers = new Workers(
                rig.cores(), JobInputs.wordsWith(0), rig::newScreening, new SimulatedCarriers(this, rig.clock));
        ThreadContext context = newContext(workers);
        TaskBinding binding = new TaskBinding(
                0, new SharedServices(rig.clock, workers, new Releases(), new StandbyLink() {}), context);
        TaskStatus status =
                new TaskStatus(task, law, new Deployment(task.placement(), ""), rig.clock, HandoverStore.NONE);
        JobTimes times = new JobTimes(task, rig.clock);
        JobRecords records = new JobRecords(0, status, new JobState(status.gate), times);
        CostEstimate runCost = new CostEstimate(1_000);
        log = new RunLog(status.replicas);
        CallerLane caller = new CallerLane(status, runCost, log);
        GuardPhase guard = new GuardPhase(
                new TaskGuard(0, task, law, runCost, rig.clock, rig.tester), binding, log, caller, times, rig.tester);
        WorkerLanes lanes = task.placement() == Placement.PARALLEL
                ? new WorkerLanes(status, log, times, runCost, records, binding.shared)
                : null;
        Pipeline pipeline = new Pipeline(
                binding, status, log, caller, lanes, guard, times, new RunTimes(rig.clock, runCost), runCost, records);

        faultyCore = struck;
        steps.clear();
        times.start(Job.OWN_DEADLINE, Job.OWN_DEADLINE);
        status.inputs.first().number = 0;
        status.inputs.seal();
        pipeline.start(context, 0, false);
        return pipeline.finish(context);
    }

    private List<Integer> coresOfPair() {
        return List.of(log.first().core, log.last().core);
    }

    @ParameterizedTest
    @CsvSource({"SAME_CORE, 0", "CROSS_CORE, 1", "PARALLEL, 1"})
    void twoRunsAreMadeWhereThePlacementSays(Placement placement, int second) {
        assertThat(run(task(placement))).isEqualTo(Outcome.VERIFIED);
        assertThat(steps).containsExactlyInAnyOrder(0, second);
        assertThat(coresOfPair()).containsExactly(0, second);
        assertThat(log.quorum()).isEqualTo(0b11);
    }

    @Test
    void anUnprotectedJobIsRunOnce() {
        assertThat(run(task(Placement.SAME_CORE).protection(Protection.NONE))).isEqualTo(Outcome.VERIFIED);
        assertThat(steps).containsExactly(0);
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void runsThatDifferAreLeftToRecoveryOnTheLastOnesCore(Placement placement) {
        faultyCore = 1;
        assertThat(run(task(placement))).isEqualTo(Outcome.ERROR);
        assertThat(coresOfPair()).containsExactlyInAnyOrder(0, 1);
        assertThat(rig.core).isEqualTo(log.last().core);
    }

    @Test
    void aThirdRunOutvotesAWrongOne() {
        faultyCore = 1;
        assertThat(run(task(Placement.PARALLEL).replicas(3))).isEqualTo(Outcome.VERIFIED);
        assertThat(coresOfPair()).containsExactlyInAnyOrder(0, 2);
        assertThat(rig.cores.pool.core(1).state()).isEqualTo(Health.CoreState.SUSPECT);
    }

    @Test
    void aLateWorkersRunIsMadeOnTheCallerAndOnceMoreAfterTheGuard() {
        lateCore = 1;
        assertThat(run(task(Placement.PARALLEL))).isEqualTo(Outcome.VERIFIED);
        assertThat(coresOfPair()).containsOnly(0);
        assertThat(steps)
                .as("three runs, and the guard's two known answers")
                .filteredOn(core -> core == 0)
                .hasSize(5);
    }

    @Test
    void orTheJobIsTooLateIfThatIsNotAllowed() {
        lateCore = 1;
        assertThat(run(task(Placement.PARALLEL).sameCoreFallback(false))).isEqualTo(Outcome.TOO_LATE);
        assertThat(steps).containsExactlyInAnyOrder(0, 1);
    }

    @Override
    public void runBeside(int cpu, Runnable work, Runnable ended) {
        int callers = rig.core;
        rig.core = cpu;
        work.run();
        rig.core = callers;
        if (cpu != lateCore) {
            replies.add(ended);
        }
    }

    @Override
    public void runBesideAt(long nanoTime, int cpu, Runnable work) {}

    @Override
    public void awaitWork(long nanoTime) {
        if (replies.isEmpty()) {
            rig.pauseUntil(nanoTime);
        }
        replies.forEach(Runnable::run);
        replies.clear();
    }
}
