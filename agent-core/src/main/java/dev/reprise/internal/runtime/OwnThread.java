package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.base.concurrent.Thrown;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** One of an agent's threads: a daemon that repeats one turn of work, and lives on whatever that throws. */
final class OwnThread extends Padded {
    /** The first rest after a turn that threw. It doubles, since each try in a full heap stops the whole JVM for a collection. */
    static final long LEAST_REST_NANOS = 5_000_000;

    /** How long closing waits for a disk that does not answer, or a listener that does not return. */
    static final long PATIENCE_NANOS = 30_000_000_000L;

    private static final long LOOK_MILLIS = 20;

    private final Thread thread;
    private final BooleanSupplier turn;
    private final long mostRestNanos;
    private final Thrown thrown;
    private final AtomicLong errors = new AtomicLong();
    private volatile long turnedAt = System.nanoTime();

    private record Condition(String name, boolean alive, Duration silence, long errors)
            implements Health.ThreadHealth {}

    /** @param turn false ends the thread */
    OwnThread(String name, BooleanSupplier turn, long mostRestNanos, Thrown thrown) {
        this.mostRestNanos = mostRestNanos;
        this.turn = turn;
        this.thrown = thrown;
        thread = new Thread(this::loop, name);
        thread.setDaemon(true);
    }

    Thread thread() {
        return thread;
    }

    boolean isCaller() {
        return thread.equals(Thread.currentThread());
    }

    Health.ThreadHealth health() {
        return new Condition(
                thread.getName(), thread.isAlive(), Duration.ofNanos(System.nanoTime() - turnedAt), errors.get());
    }

    /** Wakes it, and waits for its end; but not for ever, and not if it is ending the JVM. Returns whether it has ended. */
    boolean join() {
        return join(PATIENCE_NANOS);
    }

    boolean join(long patienceNanos) {
        LockSupport.unpark(thread);
        // A loop that was stopped by an interrupt still closes its agent properly, and keeps its flag.
        boolean interrupted = false;
        long start = System.nanoTime();
        do {
            try {
                thread.join(LOOK_MILLIS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        } while (thread.isAlive() && !isExiting(thread) && System.nanoTime() - start < patienceNanos);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }

    /** Whether a thread is in {@code System.exit}, which waits for the shutdown hooks and never returns. */
    static boolean isExiting(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown")
                        && frame.getMethodName().equals("exit"));
    }

    /** Sleeps, also if a callback has left the interrupt flag set. */
    static void sleep(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }

    private void loop() {
        long rest = LEAST_REST_NANOS;
        try {
            Unpinning.ofNewThread();
        } catch (Throwable e) {
            thrown.set(e);
        }
        while (true) {
            try {
                if (!turn.getAsBoolean()) {
                    return;
                }
                turnedAt = System.nanoTime();
                rest = LEAST_REST_NANOS;
            } catch (Throwable e) {
                errors.incrementAndGet();
                thrown.set(e);
                sleep(rest);
                rest = Math.min(2 * rest, mostRestNanos);
            }
        }
    }
}
