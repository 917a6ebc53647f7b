package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.Task;
import dev.reprise.injection.internal.model.WholeSystem;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.CyclicModes;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.ReleaseClaims;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import dev.reprise.kernel.plan.NoPlanException;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows a system's plan, with the executive's own code. */
final class PlannedSchedule implements Schedule {
    /** A slot's room for a move between cores, beyond three times its law's usual run. */
    private static final long SPARE_NANOS = VirtualProcessor.MOVE_NANOS + 1_000;

    private final Rig rig;
    private final VirtualProcessor processor;
    private final boolean idleTests;
    private final ModeTable modes;
    private final long shortestPeriodNanos;

    // The present trial.
    private final List<Span> busy = new ArrayList<>();
    private Scoresheet sheet = new Scoresheet();
    private @Nullable Host host;
    private @Nullable ThreadDispatcher dispatcher;
    private ReleaseClaims turns;
    private long skipped;
    private long watchedAt;

    /** One call of the agent, from the start of its cycle. */
    private record Span(long start, long nanos) {}

    /** @param tasks the rig's */
    PlannedSchedule(WholeSystem system, List<Task<?>> tasks, Rig rig, boolean idleTests) {
        this.rig = rig;
        this.idleTests = idleTests;
        processor = rig.processor();
        Plan plan = system.plan().orElseGet(() -> planOf(tasks, rig));
        if (plan.placesReplicas()) {
            throw new IllegalArgumentException(
                    "a campaign runs a system on one simulated thread, but its plan is for a number of cores; return planner.plan(), with no argument");
        }
        modes = CyclicModes.of(plan, tasks);
        turns = new ReleaseClaims(modes.periods());
        for (int task = 0; task < modes.tasks().size(); task++) {
            requireRoom(
                    plan.tasks().get(task).timing(),
                    rig.runNanos(tasks.indexOf(modes.tasks().get(task))));
        }
        shortestPeriodNanos =
                tasks.stream().mapToLong(task -> task.period().toNanos()).min().orElseThrow();
    }

    @Override
    public long cycleNanos() {
        return modes.cycleNanos();
    }

    @Override
    public void begin(Host running, Scoresheet next) {
        host = running;
        sheet = next;
        turns = new ReleaseClaims(modes.periods());
        dispatcher = ThreadDispatcher.only(running, modes, turns);
        dispatcher.startAt(0);
        skipped = 0;
        watchedAt = 0;
    }

    @Override
    public void run(long cycle) {
        ThreadDispatcher place = requireNonNull(dispatcher);
        long start = cycle * cycleNanos();
        busy.clear();
        try {
            while (place.dueAt() < start + cycleNanos() && !rig.hung()) {
                if (idleTests && place.lastLookAt() > processor.now()) {
                    processor.pauseUntil(place.lastLookAt());
                    place.takeLastLook();
                }
                processor.pauseUntil(place.dueAt());
                long calledAt = processor.now();
                place.step();
                busy.add(new Span(calledAt - start, processor.now() - calledAt));
                if (idleTests && !rig.hung()) {
                    place.lendIdleTime();
                }
                if (processor.now() - watchedAt >= shortestPeriodNanos) {
                    rig.runOwnThreads(requireNonNull(host), processor.now() - watchedAt);
                    watchedAt = processor.now();
                }
            }
        } catch (VirtualProcessor.Hung e) {
            // The watchdog has had its time, as it would in production.
        }
        countSkips();
    }

    @Override
    public long busyAt(double share) {
        long left =
                (long) (share * (double) busy.stream().mapToLong(Span::nanos).sum());
        for (Span span : busy) {
            if (left < span.nanos()) {
                return span.start() + left;
            }
            left -= span.nanos();
        }
        return 0;
    }

    /** A release that was skipped gave the actuator nothing, so its trial is no success. */
    private void countSkips() {
        long all = IntStream.range(0, modes.tasks().size())
                .mapToLong(turns::skipped)
                .sum();
        if (all > skipped) {
            String what = "the executive has skipped " + (all - skipped) + " of the plan's jobs";
            sheet.tell(processor.now(), what);
            sheet.failSafe();
            if (!sheet.isArmed()) {
                sheet.note(new Mishap(what + " before any fault; give the plan's tasks longer execution times", null));
            }
        }
        skipped = all;
    }

    private static Plan planOf(List<Task<?>> tasks, Rig rig) {
        Planner planner = new Planner().roundPeriods(true);
        for (int task = 0; task < tasks.size(); task++) {
            planner.task(Timing.of(tasks.get(task), Duration.ofNanos(3 * rig.runNanos(task) + SPARE_NANOS)));
        }
        try {
            return planner.plan();
        } catch (NoPlanException e) {
            throw new IllegalArgumentException(
                    "the tasks have no plan on the simulated processor; lengthen their periods, or give the system a plan of its own. "
                            + e.getMessage(),
                    e);
        }
    }

    private static void requireRoom(Timing timing, long runNanos) {
        if (runNanos > timing.wcet().toNanos()) {
            throw new IllegalArgumentException("one run of " + timing + " takes " + Durations.format((double) runNanos)
                    + " on the simulated processor, but the plan allows it "
                    + Durations.format((double) timing.wcet().toNanos()) + "; give it a longer wcet");
        }
    }
}
