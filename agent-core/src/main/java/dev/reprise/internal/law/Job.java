package dev.reprise.internal.law;

import dev.reprise.Tick;

/** All that a job gives its law: the inputs and the time. Reused for each job. */
public final class Job implements Tick {
    public final long[] inputs;
    public long number = -1;
    public long timeNanos;
    public long elapsedNanos;
    public int step;

    public Job(int inputWords) {
        inputs = new long[inputWords];
    }

    public void copyFrom(Job other) {
        System.arraycopy(other.inputs, 0, inputs, 0, inputs.length);
        number = other.number;
        timeNanos = other.timeNanos;
        elapsedNanos = other.elapsedNanos;
        step = other.step;
    }

    @Override
    public long job() {
        return number;
    }

    @Override
    public int step() {
        return step;
    }

    @Override
    public long timeNanos() {
        return timeNanos;
    }

    @Override
    public long elapsedNanos() {
        return elapsedNanos;
    }
}
