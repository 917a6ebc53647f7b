package dev.reprise.internal.standby;

import java.util.concurrent.atomic.AtomicLong;

/** The times for which a process has had the tasks. Its journal has one run for each, and the process does not change its part while that lags. Any thread. */
public final class Terms {
    private final AtomicLong begun = new AtomicLong();
    private volatile long ended;

    // The last term for which the journal's thread has begun a run, and has ended one.
    private volatile long runsBegun;
    private volatile long runsEnded;
    private volatile boolean journaled;

    /** There is a journal, whose thread tells of each run. */
    public void awaitJournal() {
        journaled = true;
    }

    public boolean owesRun() {
        return journaled && runsBegun < begun.get();
    }

    /** Whether the term of the journal's present run is over. */
    public boolean isRunOver() {
        return runsBegun <= ended;
    }

    public void runBegun() {
        runsBegun = begun.get();
    }

    public void runEnded() {
        runsEnded = runsBegun;
    }

    /** Whether the last term's records might still meet the next one's. */
    boolean isRunOpen() {
        return journaled && runsEnded < begun.get();
    }

    void begin() {
        begun.incrementAndGet();
    }

    void end() {
        ended = begun.get();
    }
}
