package dev.reprise.kernel;

import dev.reprise.Platform;
import dev.reprise.kernel.internal.linux.Affinity;
import dev.reprise.kernel.internal.linux.Scheduling;
import dev.reprise.kernel.internal.linux.Topology;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This machine's physical cores, as a {@link Platform}. Each is known by the number of one logical processor on it. Where
 * threads cannot be pinned there is one core as far as Reprise knows, and {@link #limitation} says why.
 *
 * <p>Immutable, so agents on several threads may share one.
 */
public final class Cores implements Platform {
    private static final Logger LOG = LoggerFactory.getLogger(Cores.class);

    private final int[] cores;

    /** By processor. Empty where threads cannot be pinned. */
    private final @Nullable Affinity[] pinned;

    private final @Nullable Affinity original;
    private final @Nullable String limitation;

    private Cores(int[] cores, @Nullable Affinity original, @Nullable String limitation) {
        this.cores = cores;
        this.original = original;
        this.limitation = limitation;
        pinned = new Affinity[original == null ? 0 : Arrays.stream(cores).max().orElse(0) + 1];
        for (int i = 0; i < cores.length && original != null; i++) {
            pinned[cores[i]] = Affinity.of(cores[i]);
        }
    }

    /** Every core that the calling thread may use, so a container's CPU set and {@code taskset} are respected. */
    public static Cores detect() {
        return find(new int[0]);
    }

    /**
     * These processors, in order of preference, such as ones that are isolated from the scheduler. A sibling of an
     * earlier one is left out, and so is one that the thread cannot be moved to.
     */
    public static Cores of(int... processors) {
        if (processors.length == 0
                || Arrays.stream(processors).anyMatch(processor -> processor < 0 || processor >= 8192)) {
            throw new IllegalArgumentException(
                    "give one or more processors between 0 and 8191, not " + Arrays.toString(processors));
        }
        return find(processors);
    }

    private static Cores find(int[] wanted) {
        Cores found;
        try {
            found = System.getProperty("os.name", "").equals("Linux")
                    ? probe(wanted)
                    : unpinned("only Linux lets Reprise pin a thread");
        } catch (LinkageError | IllegalStateException e) {
            found = unpinned("the system calls are out of reach (" + e + ')');
        }
        found.limitation().ifPresent(limit -> LOG.warn("Cores: {}", limit));
        return found;
    }

    private static Cores probe(int[] wanted) {
        Affinity original = Affinity.ofThisThread();
        int[] candidates = wanted.length == 0 ? original.processors() : wanted;
        int[] reachable;
        try {
            reachable = Arrays.stream(candidates)
                    .filter(processor -> Affinity.of(processor).apply() && Affinity.current() == processor)
                    .toArray();
        } finally {
            original.apply();
        }
        // Loads the class now, and not in the first recovery.
        Scheduling.isTimeShared();
        if (reachable.length == 0) {
            return unpinned("the thread may not be pinned to any of " + Arrays.toString(candidates));
        }
        int[] cores = Topology.onePerCore(Topology.SYSTEM, reachable);
        if (cores.length == 1) {
            return new Cores(cores, original, "there is one physical core, so no spare and no cross-core");
        }
        boolean fewer = cores.length < wanted.length;
        return new Cores(
                cores,
                original,
                fewer
                        ? "of " + Arrays.toString(wanted) + ", only " + Arrays.toString(cores)
                                + " are separate cores that the thread may use"
                        : null);
    }

    private static Cores unpinned(String reason) {
        return new Cores(new int[] {0}, null, reason + "; running as on one core, with no spare and no cross-core");
    }

    /** What could not be had, in words. It has been logged once. */
    public Optional<String> limitation() {
        return Optional.ofNullable(limitation);
    }

    @Override
    public int[] cores() {
        return cores.clone();
    }

    @Override
    public boolean moveTo(int core) {
        if (original == null) {
            return core == 0;
        }
        Affinity affinity = core >= 0 && core < pinned.length ? pinned[core] : null;
        return affinity != null && affinity.apply() && Affinity.current() == core;
    }

    @Override
    public boolean isOn(int core) {
        return original == null || Affinity.current() == core;
    }

    /** True unless the calling thread has a real-time priority, or the system does not tell. Each call asks the kernel. */
    @Override
    public boolean maySpin() {
        return original != null && Scheduling.isTimeShared();
    }

    /** It spins, but never at a real-time priority, where that can freeze a small machine. */
    @Override
    public void pauseUntil(long nanoTime) {
        Platform.super.pauseUntil(nanoTime);
    }

    @Override
    public void release() {
        if (original != null) {
            original.apply();
        }
    }

    @Override
    public String toString() {
        return original == null ? "one core, not pinned" : "cores " + Arrays.toString(cores);
    }
}
