package dev.reprise;

import dev.reprise.internal.base.concurrent.RunningJob;

/** What {@link Tick#current} gives. It stands for the job of whichever thread asks it. */
enum CurrentTick implements Tick {
    INSTANCE;

    @Override
    public long job() {
        return running().job();
    }

    @Override
    public int step() {
        return running().step;
    }

    @Override
    public long timeNanos() {
        return running().timeNanos();
    }

    @Override
    public long elapsedNanos() {
        return running().elapsedNanos();
    }

    private static RunningJob running() {
        RunningJob job = RunningJob.ofThisThread();
        if (job == null) {
            throw new IllegalStateException("this thread is running no law, so ask Tick.current() again");
        }
        return job;
    }
}
