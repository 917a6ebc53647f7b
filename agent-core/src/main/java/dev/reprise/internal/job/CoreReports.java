package dev.reprise.internal.job;

import dev.reprise.Health;
import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.pool.Core;
import dev.reprise.internal.pool.CorePool;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Tells the journal, the listeners and {@code health()} what becomes of each core, and which jobs that puts in doubt. */
public final class CoreReports {
    /** What a test task threw, until the background thread has logged it. */
    public final AtomicReference<@Nullable Throwable> testThrew = new AtomicReference<>();

    private final Published published;

    private final Machine machine;
    private final Recorder recorder;
    private final Health.CoreState[] reported;
    private final long[] words;
    private volatile int retirements;

    // By task and core: the jobs delivered on that core's word alone since its last pass, and which pass that was.
    private final long[] firstJob;
    private final long[] lastJob;
    private final long[] afterPass;

    CoreReports(Machine machine, Recorder recorder, int tasks) {
        this.machine = machine;
        this.recorder = recorder;
        int cores = machine.pool.size();
        reported = new Health.CoreState[cores];
        Arrays.fill(reported, Health.CoreState.HEALTHY);
        words = new long[machine.pool.words()];
        published = new Published(saved());
        firstJob = new long[tasks * cores];
        lastJob = new long[tasks * cores];
        afterPass = new long[tasks * cores];
        Arrays.fill(afterPass, -1);
    }

    /** Gives a pool of the caller's own the state that was last reported, and returns it. Any thread. */
    public CorePool copyInto(CorePool pool) {
        pool.load(published.copy(), 0);
        return pool;
    }

    /** How many tests have been retired. Any thread. */
    public int retirements() {
        return retirements;
    }

    /** Reports a test that has failed on the present core as it did on another. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the task's thread writes it.
    void retired(RetiredRecord.Test test, int which, int otherCore) {
        retirements++;
        recorder.retired(test, which, machine.now(), otherCore, machine.here());
    }

    /** The pool as it is now, valid until the next call of this or of {@link #report}. */
    long[] saved() {
        machine.pool.save(words, 0);
        return words;
    }

    /** Notes a job that was delivered from one core, with no test of that core after it. */
    void deliveredUntested(int task, int core, long job) {
        int at = task * reported.length + core;
        if (afterPass[at] != machine.passes(core)) {
            afterPass[at] = machine.passes(core);
            firstJob[at] = job;
        }
        lastJob[at] = job;
    }

    /** Reports every change since the last report. */
    void report(CoreRecord.Reason reason) {
        // First, so that whoever hears of a change finds it in health() and in the estimates file.
        published.write(saved());
        for (int i = 0; i < reported.length; i++) {
            Core core = machine.pool.core(i);
            if (core.state() != reported[i]) {
                reported[i] = core.state();
                recorder.core(core, machine.now(), reason);
            }
            if (core.state() == Health.CoreState.SUSPECT
                    ? core.diagnosis.proven()
                    : !core.healthy() && core.fault() != null) {
                reportDoubts(i);
            }
        }
    }

    /** Whether a core's state differs from the one last reported. */
    boolean changed(int core) {
        return machine.pool.core(core).state() != reported[core];
    }

    private void reportDoubts(int core) {
        for (int at = core; at < afterPass.length; at += reported.length) {
            if (afterPass[at] == machine.passes(core)) {
                recorder.doubt(at / reported.length, machine.now(), core, firstJob[at], lastJob[at]);
                afterPass[at] = -1;
            }
        }
    }
}
