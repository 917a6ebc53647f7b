package dev.reprise.kernel.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.kernel.plan.Plan.Slot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks a table against what was asked for, from its slots alone and with none of the planner's arithmetic. */
final class TableCheck {
    private static final long MICRO = 1_000;
    private static final long HAND_OVER = 5;

    private final List<Spec> specs;
    private final Plan plan;
    private final long cycle;

    /** For each task, each job's slots by replica. */
    private final List<List<List<Slot>>> jobs = new ArrayList<>();

    private final List<Turn> turns = new ArrayList<>();

    /** Slots that a delay moves together, and for each core the time from which they keep it. All keep theirs to the end. */
    private record Turn(List<Slot> slots, Map<Integer, Long> starts, long end, long deadline) {}

    private TableCheck(List<Spec> specs, Plan plan) {
        this.specs = specs;
        this.plan = plan;
        cycle = plan.hyperperiod().toNanos();
    }

    static void check(List<Spec> specs, Plan plan) {
        TableCheck check = new TableCheck(specs, plan);
        assertThat(plan.slots()).isSortedAccordingTo(Comparator.comparingLong(Slot::startNanos));
        IntStream.range(0, specs.size()).forEach(check::everyJobRunsInItsWindow);
        IntStream.range(0, plan.cores()).forEach(check::nothingOverlaps);
        IntStream.range(0, specs.size()).forEach(check::jitterIsAsReportedAndWithinItsLimit);
        IntStream.range(0, specs.size()).forEach(check::inputsAreInOrderAndFresh);
        check.slackIsExact();
    }

    private void everyJobRunsInItsWindow(int task) {
        Spec spec = specs.get(task);
        Plan.TaskPlan planned = plan.tasks().get(task);
        assertThat(cycle % (spec.period() * MICRO)).isZero();
        Map<Integer, List<Slot>> byJob = plan.slots().stream()
                .filter(slot -> slot.task() == task)
                .sorted(Comparator.comparingInt(Slot::replica))
                .collect(Collectors.groupingBy(Slot::job, TreeMap::new, Collectors.toList()));
        assertThat(List.copyOf(byJob.keySet()))
                .isEqualTo(IntStream.range(0, (int) (cycle / MICRO / spec.period()))
                        .boxed()
                        .toList());
        jobs.add(List.copyOf(byJob.values()));
        long latency = 0;
        for (List<Slot> job : byJob.values()) {
            long release = release(job);
            assertThat(start(job)).as("start of %s", job).isGreaterThanOrEqualTo(release);
            assertThat(end(job)).as("end of %s", job).isLessThanOrEqualTo(release + spec.deadline() * MICRO);
            assertThat(job.get(job.size() - 1).slackNanos())
                    .isGreaterThanOrEqualTo(spec.leastReserve(planned.timing().protection()) * MICRO);
            hasItsRuns(spec, planned, job);
            latency = Math.max(latency, end(job) - release);
        }
        assertThat(planned.latency().toNanos()).isEqualTo(latency);
    }

    private void hasItsRuns(Spec spec, Plan.TaskPlan planned, List<Slot> job) {
        Timing timing = planned.timing();
        boolean once = timing.protection() == Protection.NONE;
        boolean apart = once || timing.placement() == Placement.SAME_CORE;
        List<Long> lengths = once ? List.of(spec.wcet()) : List.of(spec.wcet(), spec.wcet() + spec.guard());
        if (!apart && timing.placement() == Placement.PARALLEL) {
            lengths = Collections.nCopies(timing.replicas(), spec.wcet() + HAND_OVER + spec.guard());
            assertThat(job).allMatch(slot -> slot.startNanos() == start(job));
        } else if (!once) {
            assertThat(job.get(1).startNanos() - job.get(0).endNanos()).isBetween(0L, apart ? cycle : 0);
        }
        assertThat(job.stream()
                        .map(slot -> (slot.endNanos() - slot.startNanos()) / MICRO)
                        .toList())
                .isEqualTo(lengths);
        assertThat(job.stream().map(Slot::replica).toList())
                .isEqualTo(List.of(1, 2, 3).subList(0, job.size()));
        List<Integer> cores = Stream.concat(Stream.of(planned.core()), planned.partners().stream())
                .toList();
        assertThat(cores)
                .doesNotHaveDuplicates()
                .hasSize(apart ? 1 : job.size())
                .allMatch(core -> core >= 0 && core < plan.cores());
        assertThat(job.stream().map(Slot::core).distinct().toList()).isEqualTo(cores);
        for (List<Slot> together : apart ? job.stream().map(List::of).toList() : List.of(job)) {
            turns.add(new Turn(
                    together,
                    together.stream().collect(Collectors.toMap(Slot::core, Slot::startNanos)),
                    end(together),
                    release(job) + spec.deadline() * MICRO));
        }
    }

    private void nothingOverlaps(int core) {
        List<long[]> spans = Stream.concat(
                        turns.stream()
                                .filter(turn -> turn.starts.containsKey(core))
                                .map(turn -> new long[] {turn.starts.get(core), turn.end}),
                        plan.tests(core).stream().map(test -> new long[] {test.startNanos(), test.endNanos()}))
                .sorted(Comparator.comparingLong(span -> span[0]))
                .toList();
        long free = 0;
        for (long[] span : spans) {
            assertThat(span[0]).as("a start on core %d", core).isGreaterThanOrEqualTo(free);
            free = span[1];
        }
        assertThat(free).isLessThanOrEqualTo(cycle);
    }

    private void jitterIsAsReportedAndWithinItsLimit(int task) {
        LongSummaryStatistics phases = jobs.get(task).stream()
                .mapToLong(job -> start(job) - release(job))
                .summaryStatistics();
        assertThat(phases.getMax() - phases.getMin())
                .as("jitter of task %d", task)
                .isEqualTo(plan.tasks().get(task).jitter().toNanos())
                .isLessThanOrEqualTo(limit(specs.get(task).maxJitter()));
    }

    private void inputsAreInOrderAndFresh(int task) {
        List<Long> ages = new ArrayList<>();
        for (Spec.Input input : specs.get(task).inputs()) {
            Plan.TaskPlan producer = plan.tasks().get(input.producer());
            long pause = producer.core() == plan.tasks().get(task).core()
                    ? 0
                    : specs.get(input.producer()).leastReserve(producer.timing().protection()) * MICRO;
            for (List<Slot> job : jobs.get(task)) {
                long sensed = Long.MIN_VALUE;
                for (List<Slot> source : jobs.get(input.producer())) {
                    sensed = Math.max(sensed, start(source) - (end(source) <= start(job) ? 0 : cycle));
                    if (release(source) == release(job)) {
                        assertThat(start(job))
                                .as("%s after %s", job, source)
                                .isGreaterThanOrEqualTo(end(source) + pause);
                    }
                }
                ages.add(start(job) - sensed);
                assertThat(start(job) - sensed).as("age in %s", job).isLessThanOrEqualTo(limit(input.maxAge()));
            }
        }
        assertThat(plan.tasks().get(task).age())
                .isEqualTo(ages.stream().max(Long::compare).map(Duration::ofNanos));
    }

    private void slackIsExact() {
        turns.sort(Comparator.comparingLong(Turn::end));
        for (int turn = 0; turn < turns.size(); turn++) {
            for (Slot slot : turns.get(turn).slots) {
                assertThat(survives(turn, slot.slackNanos()) && !survives(turn, slot.slackNanos() + 1))
                        .as("the slack of %s", slot)
                        .isTrue();
            }
        }
    }

    /** Whether every job keeps its deadline if one turn ends this late, and each core keeps its order. */
    private boolean survives(int late, long delay) {
        long[] free = new long[plan.cores()];
        for (int index = late; index < turns.size(); index++) {
            Turn turn = turns.get(index);
            long shift = index == late ? delay : 0;
            for (Map.Entry<Integer, Long> start : turn.starts.entrySet()) {
                shift = Math.max(shift, free[start.getKey()] - start.getValue());
            }
            if (turn.end + shift > turn.deadline) {
                return false;
            }
            for (int core : turn.starts.keySet()) {
                free[core] = turn.end + shift;
            }
        }
        return true;
    }

    private long release(List<Slot> job) {
        return job.get(0).job() * specs.get(job.get(0).task()).period() * MICRO;
    }

    private static long start(List<Slot> job) {
        return job.get(0).startNanos();
    }

    private static long end(List<Slot> job) {
        return job.get(job.size() - 1).endNanos();
    }

    private static long limit(long micros) {
        return micros == Spec.UNSET ? Long.MAX_VALUE : micros * MICRO;
    }
}
