package dev.reprise.bench;

import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.kernel.Cores;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/**
 * The least that two threads can do: each runs the step on a core of its own, and the outputs are compared. It seals nothing, compares no
 * state, and cannot undo. The second thread waits much as a worker does.
 */
final class TwoThreads implements AutoCloseable {
    private static final long LEAD_NANOS = 170_000;
    private static final long LINGER_NANOS = 20_000;

    // Places in the one shared array, far enough apart to have cache lines of their own.
    private static final int ORDER = 16;
    private static final int REPLY = 48;

    final Thread second;

    private final Cores cores = Cores.detect();
    private final int home = cores.cores()[0];
    private final AtomicLongArray shared = new AtomicLongArray(80);
    private final JobInputs tick = new JobInputs(0);
    private final Work first;
    private volatile boolean parked;
    private volatile boolean closed;

    TwoThreads(int links, long periodNanos) {
        first = new Work(links);
        second = new Thread(() -> serve(new Work(links), periodNanos), "by-hand");
        second.setDaemon(true);
        second.start();
    }

    /** Runs one job, and returns its output. */
    double run() {
        if (!cores.isOn(home)) {
            cores.moveTo(home);
        }
        long turn = shared.getPlain(ORDER) + 1;
        shared.setPlain(ORDER + 1, Double.doubleToLongBits(first.measured));
        shared.set(ORDER, turn);
        if (parked) {
            LockSupport.unpark(second);
        }
        first.step(tick);
        while (shared.getAcquire(REPLY) != turn) {
            Thread.onSpinWait();
        }
        if (shared.getPlain(REPLY + 1) != Double.doubleToLongBits(first.command)) {
            throw new IllegalStateException("the two threads disagree");
        }
        return first.command;
    }

    private void serve(Work law, long periodNanos) {
        cores.moveTo(cores.cores()[1]);
        long served = 0;
        for (long turn = 1; await(turn, served, served + periodNanos); turn++) {
            law.measured = Double.longBitsToDouble(shared.getPlain(ORDER + 1));
            law.step(tick);
            shared.setPlain(REPLY + 1, Double.doubleToLongBits(law.command));
            shared.setRelease(REPLY, turn);
            served = System.nanoTime();
        }
    }

    private boolean await(long turn, long served, long expected) {
        for (int look = 1; shared.getAcquire(ORDER) != turn; look++) {
            Thread.onSpinWait();
            if (look % 64 == 0) {
                long now = System.nanoTime();
                if (closed) {
                    return false;
                } else if (now - served > LINGER_NANOS && Math.abs(now - expected) > LEAD_NANOS) {
                    park(turn, now < expected ? expected - LEAD_NANOS - now : Long.MAX_VALUE);
                }
            }
        }
        return true;
    }

    private void park(long turn, long nanos) {
        parked = true;
        if (shared.get(ORDER) != turn) {
            LockSupport.parkNanos(nanos);
        }
        parked = false;
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(second);
    }
}
