package dev.reprise.internal.runtime;

import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.Thrown;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** What an agent tells the world beyond its JVM: its heartbeats, and that it is closing. */
final class Supervision {
    private final Services services;
    private final Thrown thrown;
    private final boolean failSafeOnClose;
    private final boolean standbySuffices;
    private final List<OwnThread> threads = new ArrayList<>();
    private final List<OwnThread> closers = new CopyOnWriteArrayList<>();
    private final List<Task<?>> tasks;
    private final Thread hook;
    private volatile boolean beating = true;
    private volatile boolean orderly;

    Supervision(AgentBuilder settings, Services services, Thrown thrown) {
        this.services = services;
        this.thrown = thrown;
        tasks = List.copyOf(settings.tasks);
        failSafeOnClose = !Boolean.FALSE.equals(settings.failSafeOnClose);
        standbySuffices = settings.failSafeOnClose == null;
        hook = new Thread(failSafeOnClose ? services::close : this::exit, "reprise-shutdown");
        for (HeartbeatSender heartbeatSender : settings.heartbeatSenders()) {
            String name = threads.isEmpty() ? "reprise-heartbeat" : "reprise-heartbeat-" + (threads.size() + 1);
            Liveness liveness = services.liveness();
            threads.add(new OwnThread(name, () -> turn(heartbeatSender, liveness), OwnThread.LEAST_REST_NANOS, thrown));
        }
    }

    List<OwnThread> threads() {
        return threads;
    }

    boolean includesCaller() {
        return Stream.concat(threads.stream(), closers.stream()).anyMatch(OwnThread::isCaller);
    }

    void start() {
        threads.forEach(own -> own.thread().start());
        if (failSafeOnClose || !threads.isEmpty() || services.pair != null) {
            Runtime.getRuntime().addShutdownHook(hook);
        }
    }

    /**
     * @param shut whether the last job has ended. If one is stuck, the watchdog has called the fail-safes of its thread's tasks
     * @param quiet whether the watchdog has ended, so that no fail-safe is running
     */
    void end(boolean shut, boolean quiet) {
        if (failSafeOnClose && services.keepsWork(standbySuffices && shut && quiet)) {
            callFailSafes();
        }
        endHeartbeats(shut);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The JVM is shutting down, and the hook may be what closes the agent.
        }
    }

    /** The JVM is shutting down, and the agent is left open. That is an orderly end all the same. */
    private void exit() {
        services.showClosing();
        endHeartbeats(!services.isAnyStuck());
    }

    private void endHeartbeats(boolean inOrder) {
        orderly = inOrder;
        beating = false;
        threads.forEach(OwnThread::join);
    }

    /** In turn; but each on a thread of its own, so that one which blocks keeps the next waiting only for its task's hang timeout. */
    private void callFailSafes() {
        for (int place = 0; place < tasks.size(); place++) {
            int task = place;
            OwnThread closer = new OwnThread(
                    "reprise-closing",
                    () -> {
                        services.watchdog.failSafeAtClose(task);
                        return false;
                    },
                    OwnThread.LEAST_REST_NANOS,
                    thrown);
            closers.add(closer);
            closer.thread().start();
            closer.join(Math.min(tasks.get(task).hangTimeout().toNanos(), OwnThread.PATIENCE_NANOS));
        }
        closers.forEach(OwnThread::join);
    }

    private boolean turn(HeartbeatSender heartbeatSender, Liveness liveness) {
        if (beating) {
            long now = System.nanoTime();
            OwnThread.sleep(heartbeatSender.turn(now, liveness.isAlive(now), liveness.role()));
            return true;
        }
        try {
            if (orderly) {
                heartbeatSender.end();
            }
        } catch (Throwable e) {
            thrown.set(e);
        }
        return false;
    }
}
