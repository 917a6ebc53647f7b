package dev.reprise.kernel.plan;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a preemptive plan a microsecond at a time. Each core runs its most urgent work. A fault strikes the job that is running on one
 * core, which then needs its reserve once more when it would have ended.
 */
final class Simulation {
    private static final long HAND_OVER = 5;

    /** Whether second replicas wait for their offsets. */
    boolean separated;

    /** Whether some runs take less than their wcet, which can make other jobs later. */
    boolean uneven;

    /** Whether a fault comes at this time. It is asked once for each. */
    LongPredicate faults = time -> false;

    private final List<Spec> specs;
    private final PreemptivePlan plan;
    private final SplittableRandom random;

    /** One job, with times in microseconds. */
    static final class Job {
        final int task;
        final long release;
        long start = -1;
        long end = -1;

        /** Each stage is work for each core, and begins when all of the stage before has ended. */
        private final Deque<Stage> stages = new ArrayDeque<>();

        Job(int task, long release) {
            this.task = task;
            this.release = release;
        }
    }

    private record Stage(long notBefore, long[] work) {}

    Simulation(List<Spec> specs, PreemptivePlan plan, SplittableRandom random) {
        this.specs = specs;
        this.plan = plan;
        this.random = random;
    }

    /** All jobs that are released in so long a time. One that has not ended by then has an end of -1. */
    List<Job> run(long length) {
        List<Job> all = new ArrayList<>();
        List<Job> active = new ArrayList<>();
        for (long time = 0; time < length; time++) {
            for (int task = 0; task < specs.size(); task++) {
                if (time % specs.get(task).period() == 0) {
                    all.add(release(task, time));
                    // Equal priorities run in any order.
                    active.add(random.nextInt(active.size() + 1), all.get(all.size() - 1));
                }
            }
            for (int core = 0; core < plan.cores(); core++) {
                Job job = mostUrgent(active, core, time);
                if (job != null && job.start < 0) {
                    job.start = time;
                }
            }
            int struck = faults.test(time) ? random.nextInt(plan.cores()) : -1;
            for (int core = 0; core < plan.cores(); core++) {
                step(mostUrgent(active, core, time), core, time, core == struck);
            }
            for (Job job : active) {
                while (!job.stages.isEmpty()
                        && Arrays.stream(job.stages.peek().work).allMatch(work -> work == 0)) {
                    job.stages.remove();
                }
                job.end = job.stages.isEmpty() ? time + 1 : -1;
            }
            active.removeIf(job -> job.end >= 0);
        }
        return all;
    }

    private @Nullable Job mostUrgent(List<Job> active, int core, long time) {
        Job best = null;
        for (Job job : active) {
            Stage stage = job.stages.element();
            // The task's own thread starts a job, and with it the workers.
            boolean ready = stage.notBefore <= time
                    && stage.work[core] > 0
                    && (core == planned(job).core() || job.start >= 0);
            best = ready
                            && (best == null
                                    || planned(job).priority() > planned(best).priority())
                    ? job
                    : best;
        }
        return best;
    }

    private void step(@Nullable Job job, int core, long time, boolean struck) {
        if (job != null) {

            job.stages.element().work[core]--;
            if (struck) {
                job.stages.add(stage(0, micros(planned(job).reserve()), List.of(anyCore(planned(job)))));
            }
        }
    }

    private Job release(int task, long time) {
        Job job = new Job(task, time);
        Spec spec = specs.get(task);
        PreemptivePlan.TaskPlan planned = planned(job);
        List<Integer> home = List.of(planned.core());
        long offset = time + micros(planned.offset());
        if (planned.timing().protection() == Protection.NONE) {
            job.stages.add(stage(offset, spec.wcet(), home));
        } else if (planned.timing().placement() == Placement.PARALLEL) {
            job.stages.add(stage(offset, spec.wcet() + HAND_OVER, cores(planned)));
            job.stages.add(stage(0, spec.guard(), home));
        } else {
            job.stages.add(stage(offset, spec.wcet(), home));
            job.stages.add(stage(
                    separated ? time + micros(planned.secondOffset()) : 0,
                    spec.wcet() + spec.guard(),
                    planned.partners().isEmpty() ? home : planned.partners()));
        }
        return job;
    }

    private Stage stage(long notBefore, long length, List<Integer> cores) {
        long[] work = new long[plan.cores()];
        cores.forEach(core ->
                work[core] = uneven && length > 0 && random.nextInt(3) == 0 ? 1 + random.nextLong(length) : length);
        return new Stage(notBefore, work);
    }

    private int anyCore(PreemptivePlan.TaskPlan task) {
        return cores(task).get(random.nextInt(cores(task).size()));
    }

    private PreemptivePlan.TaskPlan planned(Job job) {
        return plan.tasks().get(job.task);
    }

    private static List<Integer> cores(PreemptivePlan.TaskPlan task) {
        return Stream.concat(Stream.of(task.core()), task.partners().stream()).toList();
    }

    static long micros(Duration time) {
        return time.toNanos() / 1_000;
    }
}
