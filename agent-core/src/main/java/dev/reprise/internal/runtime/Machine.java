package dev.reprise.internal.runtime;

import dev.reprise.Platform;
import dev.reprise.internal.cores.GuardShare;
import dev.reprise.internal.recovery.pool.CorePool;
import java.util.Arrays;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * The platform that an agent runs on, and what follows from where it came from.
 *
 * @param hasWorkers whether threads of the agent's own may call it without being asked to
 *
 * @param oneCore why there is one core, if there is
 * @param quota how many processors' time the process may use
 */
record Machine(Platform platform, boolean hasWorkers, String oneCore, double quota) {
    /**
     * @param given the application's platform, if it has set one
     * @param trusted whether a harness vouches that any thread may call that
     * @param wanted whether any task could use a second core
     */
    static Machine of(@Nullable Platform given, boolean trusted, boolean wanted) {
        CoreFinder finder = trusted || !wanted ? null : finder().orElse(null);
        if (given != null) {
            boolean real = finder != null && finder.provides(given);
            return new Machine(
                    given,
                    trusted || real,
                    "its platform has one",
                    finder != null && real ? finder.quota() : Double.POSITIVE_INFINITY);
        }
        Platform guest = finder == null ? null : finder.find();
        return new Machine(
                guest == null ? Platform.unpinned() : guest,
                true,
                finder == null
                        ? "it takes reprise-kernel-adapter to find more"
                        : "no second core that a thread can be pinned to was found",
                finder == null ? Double.POSITIVE_INFINITY : finder.quota());
    }

    static boolean canFindCores() {
        return finder().isPresent();
    }

    private static Optional<CoreFinder> finder() {
        return ServiceLoader.load(CoreFinder.class, CoreFinder.class.getClassLoader())
                .findFirst();
    }

    int[] cores() {
        return Arrays.stream(platform.cores()).limit(CorePool.MOST).toArray();
    }

    /** A task's thread shares the quota with its worker. */
    GuardShare guardShare() {
        return new GuardShare(Math.min(1, quota / Math.min(2, cores().length)));
    }
}
