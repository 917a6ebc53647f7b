package dev.reprise.internal.cores;

import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.journal.Recorder;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * For each core and task, the jobs that no second core verified, and that no test of their core has followed. If the
 * core is then found faulty, by whichever thread, they are in doubt. Each task's thread notes its own jobs.
 */
public final class UnverifiedJobs {
    private final Series[] latest;

    /** By task and core, so that what one thread writes lies together. */
    private final Jobs[][] jobs;

    /** Its number changes with each test that a core passes. Two threads may change it at once, which does no harm. */
    private static final class Series extends Padded {
        final AtomicLong number = new AtomicLong();
    }

    private static final class Jobs extends Padded {
        final AtomicLong series = new AtomicLong(-1);
        final AtomicLong first = new AtomicLong();
        final AtomicLong last = new AtomicLong(-1);
        final AtomicLong toldThrough = new AtomicLong(-1);
    }

    public UnverifiedJobs(int cores, int tasks) {
        latest = Stream.generate(Series::new).limit(cores).toArray(Series[]::new);
        jobs = new Jobs[tasks][];
        Arrays.setAll(jobs, task -> Stream.generate(Jobs::new).limit(cores).toArray(Jobs[]::new));
    }

    /** Notes a job that was delivered from one core, with no test of that core after it. */
    public void deliveredUntested(int task, int core, long job) {
        Jobs own = jobs[task][core];
        long series = latest[core].number.getAcquire();
        if (own.series.getPlain() != series) {
            own.first.setRelease(job);
            own.series.setRelease(series);
        }
        own.last.setRelease(job);
    }

    void passedTest(int core) {
        AtomicLong number = latest[core].number;
        number.setRelease(number.getAcquire() + 1);
    }

    /** Records the jobs that a faulty core puts in doubt, each once. */
    void report(int core, Recorder recorder, Clock clock) {
        for (int task = 0; task < jobs.length; task++) {
            Jobs own = jobs[task][core];
            if (own.series.get() == latest[core].number.get()) {
                long told = own.toldThrough.get();
                long first = Math.max(own.first.get(), told + 1);
                long last = own.last.get();
                if (first <= last && own.toldThrough.compareAndSet(told, last)) {
                    recorder.doubt(task, clock.nowOr(0), core, first, last);
                }
            }
        }
    }
}
