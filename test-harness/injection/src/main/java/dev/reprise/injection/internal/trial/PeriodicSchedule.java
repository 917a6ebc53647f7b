package dev.reprise.injection.internal.trial;

import static java.util.Objects.requireNonNull;

import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.Programme;
import dev.reprise.kernel.internal.table.Shift;
import dev.reprise.kernel.internal.table.Turns;
import org.jspecify.annotations.Nullable;

/** Spends each period of one task as the executive does; but a job that is late is never skipped. */
final class PeriodicSchedule implements Schedule {
    private final JudgedTask<?> judged;
    private final Rig rig;
    private final VirtualProcessor processor;
    private final boolean idleTests;
    private @Nullable Host host;
    private @Nullable Shift shift;
    private long jobNanos;

    PeriodicSchedule(JudgedTask<?> judged, Rig rig, boolean idleTests) {
        this.judged = judged;
        this.rig = rig;
        this.idleTests = idleTests;
        processor = rig.processor();
    }

    @Override
    public long cycleNanos() {
        return judged.task.period().toNanos();
    }

    @Override
    public void begin(Host running, Scoresheet sheet) {
        host = running;
        Programme programme = Programme.of(judged.task);
        shift = Shift.only(running, programme, new Turns(programme.periods()));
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
                lendIdleTime(requireNonNull(shift), release + cycleNanos());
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

    private void lendIdleTime(Shift idle, long nextRelease) {
        idle.startAt(nextRelease);
        idle.lendIdleTime();
        processor.pauseUntil(idle.lastLookAt());
        idle.takeLastLook();
    }
}
