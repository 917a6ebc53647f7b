package dev.reprise.internal.state.clock;

import dev.reprise.ControlLaw;
import dev.reprise.Tick;
import dev.reprise.internal.base.concurrent.RunningJob;
import java.time.Instant;
import java.util.function.Supplier;

/** Gives one law's code its job's time. The {@link JavaAgent} has the JDK's clocks call the static methods, which are the real clocks outside a law. */
public final class LawClock {
    /** The calls that are redirected. */
    public static final String REDIRECTED =
            "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)|java\\.time\\.Instant\\.now";

    /** The date at the agent's time 0. It is journaled and handed over, as a tunable field is. */
    public volatile long epochMillis;

    private volatile boolean wasRead;

    /** One that starts now. */
    public LawClock() {
        this(System.currentTimeMillis());
    }

    public LawClock(long epochMillis) {
        this.epochMillis = epochMillis;
    }

    public static long nanoTime() {
        RunningJob tick = RunningJob.ofThisThread();
        return tick == null ? System.nanoTime() : tick.readNanos();
    }

    public static long currentTimeMillis() {
        RunningJob tick = RunningJob.ofThisThread();
        return tick == null ? System.currentTimeMillis() : tick.epochMillis() + tick.readNanos() / 1_000_000;
    }

    public static Instant now() {
        RunningJob tick = RunningJob.ofThisThread();
        return tick == null
                ? Instant.now()
                : Instant.ofEpochMilli(tick.epochMillis()).plusNanos(tick.readNanos());
    }

    /** Starts a run on the calling thread, which must {@link #end} it. */
    public RunningJob begin(Tick job) {
        return RunningJob.begin(job.job(), job.timeNanos(), job.elapsedNanos(), epochMillis);
    }

    public void end(RunningJob run) {
        if (run.end() && !wasRead) {
            wasRead = true;
        }
    }

    /** Whether the law has been seen to read one of the JDK's clocks, and so needs the Java agent. */
    public boolean wasRead() {
        return wasRead;
    }

    /** A factory whose constructors see the time 0. */
    public <L> Supplier<L> around(Supplier<L> factory) {
        return () -> {
            RunningJob run = RunningJob.begin(-1, 0, 1, epochMillis);
            try {
                return factory.get();
            } finally {
                end(run);
            }
        };
    }

    /** For an instance that no agent runs: one step, and its acceptance test. */
    public boolean step(ControlLaw law, Tick tick) {
        RunningJob run = begin(tick);
        try {
            run.step = tick.step();
            law.step(tick);
            return law.accept(tick);
        } finally {
            end(run);
        }
    }
}
