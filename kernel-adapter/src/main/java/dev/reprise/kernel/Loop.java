package dev.reprise.kernel;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Runs one thread's dispatcher: on a thread of the executive's own, or a call at a time for a host. */
final class Loop {
    static final long LEAD_NANOS = 1_000_000;
    private static final long STANDBY_NANOS = 4_000_000;

    private final Host host;
    private final RecoveryAgent agent;
    private final ThreadDispatcher dispatcher;
    private final Crew crew;
    private final BooleanSupplier woken = this::isWoken;
    private final AtomicBoolean left = new AtomicBoolean();

    Loop(Host host, ThreadDispatcher dispatcher, Crew crew) {
        this.host = host;
        this.dispatcher = dispatcher;
        this.crew = crew;
        agent = host.agent();
    }

    /** Runs until the crew stops. */
    void run(Privileges privileges, long spinNanos) {
        // A standby neither spins nor keeps the table's times. It only shows the agent that jobs are wanted.
        while (host.standsBy() && !crew.stopping()) {
            Waiting.park(STANDBY_NANOS);
        }
        start();
        while (work() >= 0) {
            try {
                privileges.regain();
                awaitNextCall(privileges.maySpin() && !host.standsBy() ? dispatcher.spinNanos(spinNanos) : 0);
            } catch (Throwable e) {
                // The platform's clock has thrown. The agent logs that, and the loop rests, in case it goes on
                // throwing.
                host.report(e);
                Waiting.park(LEAD_NANOS);
            }
        }
    }

    void start() {
        dispatcher.startAt(crew.origin(agent.nanoTime() + LEAD_NANOS));
    }

    /** Makes the next call if it is due. Returns how many it made, or -1 once this has ended. */
    int work() {
        if (crew.stopping()) {
            end();
            return -1;
        }
        try {
            return dispatcher.work() ? 1 : 0;
        } catch (Throwable e) {
            host.report(e);
            return 0;
        }
    }

    long nanosToNextCall() {
        try {
            return Math.min(dispatcher.dueAt() - agent.nanoTime(), 10 * LEAD_NANOS);
        } catch (Throwable e) {
            host.report(e);
            return LEAD_NANOS;
        }
    }

    /** Finishes the jobs that have begun, and stops the whole crew. */
    void end() {
        if (!left.getAndSet(true)) {
            crew.stop();
            try {
                dispatcher.finishBegun();
            } finally {
                crew.leave();
            }
        }
    }

    private void awaitNextCall(long spin) {
        long lastLook = dispatcher.lastLookAt();
        if (lastLook - agent.nanoTime() > 0) {
            Waiting.until(lastLook, Math.max(0, spin - (dispatcher.dueAt() - lastLook)), agent, woken);
            if (!isWoken()) {
                dispatcher.takeLastLook();
            }
        }
        Waiting.until(dispatcher.dueAt(), spin, agent, woken);
    }

    private boolean isWoken() {
        return crew.stopping() || dispatcher.isOutdated();
    }
}
