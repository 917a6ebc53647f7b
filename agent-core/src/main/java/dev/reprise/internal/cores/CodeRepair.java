package dev.reprise.internal.cores;

import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/**
 * What is done once a law fails a recorded job on every core, and so may be damaged itself: Koren, Koren and Su's last rung, the reload of the program.
 * It takes the Java agent. Without that, or if the job still fails, this process cannot run the law again.
 */
public final class CodeRepair {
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

    /** The background thread, since it allocates, and stops the JVM for a moment. */
    public void reloadIfDue() {
        if (stage.get() == Stage.TO_RELOAD && stage.compareAndSet(Stage.TO_RELOAD, Stage.RELOADING)) {
            List<Class<?>> loaded =
                    classes.stream().map(this::load).flatMap(Optional::stream).toList();
            stage.compareAndSet(Stage.RELOADING, JavaAgent.reload(loaded) ? Stage.RELOADED : Stage.BEYOND_REPAIR);
        }
    }

    private Optional<Class<?>> load(String name) {
        try {
            return Optional.of(Class.forName(name, false, law.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }
}
