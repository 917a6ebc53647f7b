package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.ReleaseClaims;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import org.jspecify.annotations.Nullable;

/** Spends each period of one task as the executive does; but a job that is late is never skipped. */
final class PeriodicSchedule implements Schedule {
    private final JudgedTask<?> judged;
    private final Rig rig;
    private final VirtualProcessor processor;
    private final boolean idleTests;
    private @Nullable Host host;
    private @Nullable ThreadDispatcher dispatcher;
    private long jobNanos;

    PeriodicSchedule(JudgedTask<?> judged, Rig rig, Setup setup) {
        requireFit(setup.subject().type(), judged.task, rig.placements().get(0), rig.runNanos(0));
        this.judged = judged;
        this.rig = rig;
        idleTests = setup.idleTests();
        processor = rig.processor();
    }

    @Override
    public long cycleNanos() {
        return judged.task.period().toNanos();
    }

    @Override
    public void begin(Host running, Scoresheet sheet) {
        host = running;
        ModeTable modes = ModeTable.of(judged.task);
        dispatcher = ThreadDispatcher.only(running, modes, new ReleaseClaims(modes.periods()));
    }

    @Override
    public void run(long cycle) {
        long release = cycle * cycleNanos();
        judged.expect(cycle);
        try {
            processor.pauseUntil(release);
            requireNonNull(host)
                    .agent()
                    .run(judged.task, release + judged.task.deadline().toNanos());
            if (idleTests && !rig.hung()) {
                lendIdleTime(requireNonNull(dispatcher), release + cycleNanos());
            }
        } catch (VirtualProcessor.Hung e) {
            // The watchdog has had its time, as it would in production.
        }
        judged.settle();
        jobNanos = Math.max(0, judged.verdictAt() - release);
        rig.runOwnThreads(requireNonNull(host), cycleNanos());
    }

    @Override
    public long busyAt(double share) {
        return (long) (share * (double) jobNanos);
    }

    private void lendIdleTime(ThreadDispatcher idle, long nextRelease) {
        idle.startAt(nextRelease);
        idle.lendIdleTime();
        processor.pauseUntil(idle.lastLookAt());
        idle.takeLastLook();
    }

    private static void requireFit(Class<?> law, Task<?> task, Placement placement, long runNanos) {
        boolean once = task.protection() == Protection.NONE || placement == Placement.PARALLEL;
        if ((once ? 1 : 2) * runNanos > task.deadline().toNanos()) {
            throw new IllegalArgumentException("one run of " + law.getName() + " takes "
                    + Durations.format((double) runNanos) + " on the simulated processor, so "
                    + (once ? "it does" : "two do") + " not fit its deadline; give it a longer period");
        }
    }
}
