package dev.reprise.internal.job;

import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.cores.CodeRepair;
import dev.reprise.internal.cores.Veto;
import dev.reprise.internal.state.graph.SharedConstant;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.replica.Notice;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sees that what a job's replicas share has stayed the same while they ran, before their result may leave. If a constant has changed, it is put back.
 * If anything has, the job runs again. The task's thread.
 */
final class SharedWatch {
    private static final int MOST_RERUNS = 3;

    /** A constant that must be put back so often, each time within so many jobs of the last, is written on purpose, or has a bit that is stuck. */
    private static final int MOST_RETURNS = 3;

    private static final int RETURN_JOBS = 100;

    private final SharedData data;
    private final List<SharedConstant> constants;
    private final boolean checks;
    private final CodeRepair code;
    private final JobState state;
    private final JobTimes times;
    private final JobRecords records;

    // For each constant: how often it has come back, the last job that found it changed, and whether it has been given
    // up until the code is reloaded.
    private final int[] returns;
    private final long[] changedIn;
    private final boolean[] awaitsReload;

    private boolean anyAwaitsReload;
    private long repairs;
    private int reruns;
    private @Nullable Veto veto;

    SharedWatch(SharedData data, Task<?> task, CodeRepair code, JobState state, JobTimes times, JobRecords records) {
        this.data = data;
        this.code = code;
        this.state = state;
        this.times = times;
        this.records = records;
        constants = data.constants();
        checks = !data.isEmpty() && task.protection() != Protection.NONE;
        returns = new int[constants.size()];
        changedIn = new long[constants.size()];
        awaitsReload = new boolean[constants.size()];
        Arrays.fill(changedIn, -RETURN_JOBS);
    }

    /** Starts on a job whose {@code sense} has returned. */
    void open(ThreadContext context) {
        if (checks) {
            repairs = SharedData.repairs();
            reruns = 0;
            veto = null;
        }
        if (!data.tunables.isEmpty() && data.hold()) {
            try {
                followTunables(context);
            } finally {
                data.letGo();
            }
        }
    }

    /** Whether the runs so far do not count. False also if no more would, as {@link #veto} then tells. */
    boolean wantsRerun(ThreadContext context) {
        if (!checks) {
            return false;
        } else if (!data.hold()) {
            veto = Veto.LAW_UNTESTED;
            return false;
        }
        try {
            boolean changed = !data.tunables.isEmpty() && followTunables(context);
            if (anyAwaitsReload && !code.isSuspect()) {
                watchAgain();
            }
            data.scrub();
            for (int place = data.nextChanged(0); place >= 0; place = data.nextChanged(place + 1)) {
                mend(context, place);
            }
            changed |= SharedData.anyRepairSince(repairs);
            repairs = SharedData.repairs();
            if (changed && veto == null && ++reruns > MOST_RERUNS) {
                giveUp(context);
            }
            return changed && veto == null;
        } finally {
            data.letGo();
        }
    }

    /** Why the job's result must not leave, or null. */
    @Nullable
    Veto veto() {
        return veto;
    }

    /** The same for a job that has made more runs since, in a recovery. */
    @Nullable
    Veto vetoAfterRecovery(ThreadContext context) {
        return wantsRerun(context) ? Veto.UNSTEADY : veto;
    }

    private void giveUp(ThreadContext context) {
        String dropped = data.tunables.dropLateComer();
        if (dropped == null) {
            veto = Veto.UNSTEADY;
        } else {
            records.notice(context, Notice.CONSTANT_WRITTEN, dropped);
            followTunables(context);
        }
    }

    private boolean followTunables(ThreadContext context) {
        boolean changed = data.tunables.haveChanged();
        if (changed) {
            data.tunables.take();
            records.tuned(context);
        }
        return changed;
    }

    /** Damaged code may store into a constant too. So one that is given up gets another chance, if the code can be reloaded. */
    private void suspectCode(int place) {
        code.suspect(times.startedAt());
        awaitsReload[place] |= code.isSuspect();
        anyAwaitsReload |= awaitsReload[place];
    }

    private void watchAgain() {
        for (int place = 0; place < awaitsReload.length; place++) {
            if (awaitsReload[place]) {
                awaitsReload[place] = false;
                constants.get(place).watch(true);
                // What was taken for a buffer is known to differ, so it is put back with no report of a flip.
                changedIn[place] = returns[place] < MOST_RETURNS ? state.number() : -RETURN_JOBS;
                returns[place] = 0;
            }
        }
        anyAwaitsReload = false;
    }

    private void mend(ThreadContext context, int place) {
        SharedConstant constant = constants.get(place);
        long since = state.number() - changedIn[place];
        changedIn[place] = state.number();
        if (since == 0 && returns[place] < MOST_RETURNS) {
            // It had just been put back. Once may be another thread's doing, but twice is the law's.
            if (reruns > 1 || !SharedData.putBack(constant)) {
                constant.watch(false);
                suspectCode(place);
                records.notice(context, Notice.CONSTANT_WRITTEN, constant.name);
            }
            return;
        }
        int before = since < RETURN_JOBS ? returns[place] : 0;
        if (before < MOST_RETURNS - 1 && SharedData.putBack(constant)) {
            returns[place] = before + 1;
            records.notice(context, Notice.CONSTANT_RESTORED, constant.name);
            return;
        }
        returns[place] = MOST_RETURNS;
        if (before < MOST_RETURNS) {
            suspectCode(place);
            records.notice(context, Notice.CONSTANT_CHANGED, constant.name);
        }
        veto = Veto.CONSTANT_CHANGED;
        records.troubled();
        records.incident.name(constant.name);
    }
}
