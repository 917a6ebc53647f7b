package dev.reprise.kernel.internal.response;

import java.util.ArrayList;
import java.util.List;

/**
 * What can take one core from a job: the work of higher priority, and recoveries. After Burns, Davis and Punnekkat, "Feasibility
 * Analysis of Fault-Tolerant Real-Time Task Sets": R = C + sum of ceil(R / Tj) Cj + ceil(R / TF) max Fk. Work that arrives up to J
 * late counts as ceil((R + J) / Tj).
 */
final class Interference {
    /** In place of a time that is past its limit. A few of them can be added. */
    static final long TOO_LONG = Long.MAX_VALUE / 16;

    /** Only a core that is all but full needs more, and it is then taken to be full. */
    private static final int MOST_ITERATIONS = 10_000;

    private final long faultInterval;
    private final List<Source> sources = new ArrayList<>();
    private double load;
    private long longestRecovery;
    private long recoveryJitter;
    private long work;

    private record Source(long period, long jitter, long cost) {}

    Interference(long faultInterval) {
        this.faultInterval = faultInterval;
    }

    /** Adds periodic work that may arrive this much late. */
    void add(long period, long jitter, long cost) {
        if (cost == 0) {
            return;
        }
        load += (double) cost / (double) period;
        work += sources.size();
        for (int i = 0; i < sources.size(); i++) {
            if (sources.get(i).period == period && sources.get(i).jitter == jitter) {
                sources.set(i, new Source(period, jitter, sources.get(i).cost + cost));
                return;
            }
        }
        sources.add(new Source(period, jitter, cost));
    }

    /** Adds a recovery that may begin this long after its fault. */
    void addRecovery(long length, long delay) {
        longestRecovery = Math.max(longestRecovery, length);
        recoveryJitter = Math.max(recoveryJitter, length == 0 ? 0 : delay);
    }

    /** The longest time that it takes to get so much of the core; or {@link #TOO_LONG}, if that is above the limit. */
    long response(long cost, long limit) {
        boolean faults = faultInterval != ResponseAnalysis.NO_FAULTS;
        if (load + (faults ? (double) longestRecovery / (double) faultInterval : 0) > 1 + 1e-9) {
            return TOO_LONG;
        }
        long time = Math.max(1, cost);
        for (int i = 0; i < MOST_ITERATIONS && time <= limit; i++) {
            long next = cost + (faults ? arrivals(time + recoveryJitter, faultInterval) * longestRecovery : 0);
            for (Source source : sources) {
                next += arrivals(time + source.jitter, source.period) * source.cost;
            }
            work += 1 + sources.size();
            if (next == time) {
                return time;
            }
            time = next;
        }
        return TOO_LONG;
    }

    /** How many terms it has added up. */
    long work() {
        return work;
    }

    /** The most events of this period in so long a time. */
    static long arrivals(long time, long period) {
        return (time + period - 1) / period;
    }
}
