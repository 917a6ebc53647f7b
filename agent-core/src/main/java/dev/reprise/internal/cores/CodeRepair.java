package dev.reprise.internal.cores;

import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * What is done once a law fails a recorded job on every core, and so may be damaged itself: Koren, Koren and Su's last rung, the reload of the program.
 * It takes the Java agent. Without that, or if the job still fails, this process cannot run the law again.
 */
public final class CodeRepair {
    /** In place of the time of a reload that has yet to end. */
    static final long DUE = -1;

    /** Code that was reloaded on suspicion is not suspected again for so long, so that a core's own fault is found in the end. */
    private static final long TRUSTED_NANOS = Duration.ofHours(1).toNanos();

    private enum Stage {
        SOUND,
        TO_RELOAD,
        RELOADING,
        RELOADED,
        BEYOND_REPAIR
    }

    private final Class<?> law;
    private final Set<String> classes;
    private final AtomicReference<Stage> stage = new AtomicReference<>(Stage.SOUND);

    /** When it was last suspected, or 0; and the same for the last suspicion that a reload has answered. */
    private final AtomicLong suspectedAt = new AtomicLong();

    private volatile long answered;
    /** False without the Java agent, or without a thread to do it. */
    private volatile boolean canReload;

    CodeRepair(CommissionedLaw commission) {
        law = commission.mapping().layout().catalog.law();
        classes = commission.facts().code().keySet();
    }

    /** Tries the law's tests again if they veto, before a job. Returns whether a reload has cured them. The task's thread. */
    boolean retry(TestSuite tests) {
        Stage before = stage.get();
        if (before == Stage.SOUND && !tests.isVetoing()) {
            return false;
        }
        tests.retry();
        if (!tests.isVetoing()) {
            Stage last = stage.getAndSet(Stage.SOUND);
            return last == Stage.RELOADING || last == Stage.RELOADED;
        } else if (before == Stage.SOUND) {
            stage.set(JavaAgent.isLoaded() ? Stage.TO_RELOAD : Stage.BEYOND_REPAIR);
        } else if (before == Stage.RELOADED) {
            stage.set(Stage.BEYOND_REPAIR);
        }
        return false;
    }

    /** Any thread. */
    public boolean hasFailed() {
        return stage.get() == Stage.BEYOND_REPAIR;
    }

    /**
     * Asks for a reload, unless there has lately been one. Damaged code may fail only now and then, or never twice alike, just as a faulty core does. Any thread.
     */
    public void suspect(long now) {
        long last = suspectedAt.get();
        if (canReload && (last == 0 || now - last > TRUSTED_NANOS)) {
            suspectedAt.compareAndSet(last, Math.max(1, now));
        }
    }

    /** A number that stands for the latest reload on suspicion, which is 0 if there has been none; or {@link #DUE}. Any thread. */
    long lastReload() {
        long last = suspectedAt.get();
        return last == answered ? last : DUE;
    }

    /** Whether a reload on suspicion has yet to end. Any thread. */
    public boolean isSuspect() {
        return lastReload() == DUE;
    }

    /** The background thread, since it allocates, and stops the JVM for a moment. */
    public void reloadIfDue() {
        canReload = JavaAgent.isLoaded();
        long suspicion = suspectedAt.get();
        if (stage.get() == Stage.TO_RELOAD && stage.compareAndSet(Stage.TO_RELOAD, Stage.RELOADING)) {
            stage.compareAndSet(Stage.RELOADING, reload() ? Stage.RELOADED : Stage.BEYOND_REPAIR);
        } else if (suspicion != answered) {
            reload();
        }
        answered = suspicion;
    }

    private boolean reload() {
        return JavaAgent.reload(
                classes.stream().map(this::load).flatMap(Optional::stream).toList());
    }

    private Optional<Class<?>> load(String name) {
        try {
            return Optional.of(Class.forName(name, false, law.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }
}
