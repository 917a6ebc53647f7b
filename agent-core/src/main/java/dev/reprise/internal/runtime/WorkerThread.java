package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.base.concurrent.Wakeup;
import dev.reprise.internal.job.lane.Worker;
import dev.reprise.internal.job.lane.WorkerCarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The thread of one worker, pinned to its core. Waking a parked thread takes some tens of microseconds, so it spins from a little before
 * the next order is expected until a little after, and for a moment after each. It parks for the rest of the time; and for all of it at
 * a real-time priority, or on the core of a task's thread. Its screening takes the last part of the wait.
 */
final class WorkerThread extends Padded implements WorkerCarrier {
    /** Linux ends a park 50 µs late on purpose, and an idle core takes a while to wake. */
    private static final long LEAD_NANOS = 170_000;

    private static final long PARK_LATENESS_NANOS = 70_000;
    private static final long GRACE_NANOS = 150_000;
    private static final long LINGER_NANOS = 20_000;
    private static final long LONGEST_PARK_NANOS = 50_000_000;
    private static final long CLOSING_MILLIS = 100;
    private static final int LOOKS_EACH_READING = 64;

    private final Worker worker;
    private final WorkerThreads all;
    private final OwnThread own;
    private final Wakeup orders = new Wakeup();
    private volatile @Nullable Runnable demotion;

    WorkerThread(Worker worker, WorkerThreads all) {
        this.worker = worker;
        this.all = all;
        own = new OwnThread("reprise-worker-" + worker.cpu, new Turns(), OwnThread.LEAST_REST_NANOS, all.thrown);
    }

    @Override
    public void start() {
        own.thread().start();
    }

    @Override
    public void wake() {
        orders.ring();
    }

    @Override
    public void demote() {
        Runnable demote = demotion;
        if (demote != null && own.thread().isAlive()) {
            demote.run();
        }
    }

    @Override
    public boolean hasEnded() {
        return !own.thread().isAlive();
    }

    void rouse() {
        LockSupport.unpark(own.thread());
    }

    boolean isLost() {
        return worker.isLost();
    }

    Health.ThreadHealth health() {
        return own.health();
    }

    /** A replica that is still running may never end, so this waits only briefly. */
    void awaitEnd() {
        if (!isLost() && !own.isCaller()) {
            own.join(TimeUnit.MILLISECONDS.toNanos(CLOSING_MILLIS));
        }
    }

    /** One turn of the thread: it serves an order, or waits for a while. */
    private final class Turns extends Padded implements BooleanSupplier {
        private final SpinPolicy spinPolicy = new SpinPolicy(all.platform);
        private @Nullable Runnable done;
        private boolean pinned;
        private long lingerUntil;

        @Override
        public boolean getAsBoolean() {
            if (all.closed || worker.isLost()) {
                unpin();
                return false;
            }
            setUp();
            if (worker.hasOrder() || awaitOrder()) {
                pin();
                worker.work();
                worker.reply(isOnCore());
                all.replied();
                worker.planScreening();
                lingerUntil = all.clock.now() + LINGER_NANOS;
            }
            return true;
        }

        private void setUp() {
            if (demotion == null) {
                demotion = all.platform.demotion();
                pin();
            }
            Runnable wanted = all.setUp;
            if (wanted != null && !wanted.equals(done)) {
                done = wanted;
                spinPolicy.expire();
                wanted.run();
            }
        }

        private void pin() {
            try {
                pinned = pinned || all.platform.moveTo(worker.cpu);
            } catch (Throwable e) {
                all.thrown.set(e);
            }
        }

        private void unpin() {
            // If this throws, the next turn still ends the thread.
            if (pinned) {
                pinned = false;
                all.platform.release();
            }
        }

        private boolean isOnCore() {
            try {
                pinned = pinned && all.platform.isOn(worker.cpu);
            } catch (Throwable e) {
                all.thrown.set(e);
                pinned = false;
            }
            return pinned;
        }

        private boolean awaitOrder() {
            long now = all.clock.now();
            if (now >= worker.screensAt()) {
                pin();
                worker.screen();
                return worker.hasOrder();
            }
            long wakeAt = Math.min(worker.nextAt() - LEAD_NANOS, worker.screensAt() - PARK_LATENESS_NANOS);
            long spinUntil = now < wakeAt ? lingerUntil : Math.max(lingerUntil, worker.nextAt() + GRACE_NANOS);
            boolean spins = !worker.sharesCore() && (now < spinUntil || now < wakeAt) && spinPolicy.holds();
            if (spins && now < spinUntil) {
                return spin(Math.min(spinUntil, worker.screensAt()));
            }
            orders.listen();
            if (!worker.hasOrder()) {
                OwnThread.sleep(Math.min((spins ? wakeAt : worker.screensAt()) - now, LONGEST_PARK_NANOS));
            }
            orders.stopListening();
            spinPolicy.expire();
            return worker.hasOrder();
        }

        /** Asking for the core here too keeps that code in the cache, for the reply that waits for it. */
        private boolean spin(long until) {
            pin();
            for (int look = 1; !worker.hasOrder(); look++) {
                Thread.onSpinWait();
                if (look % LOOKS_EACH_READING == 0 && (all.closed || all.clock.now() >= until || !isOnCore())) {
                    return false;
                }
            }
            return true;
        }
    }
}
