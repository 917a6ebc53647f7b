package dev.reprise.internal.runtime;

import dev.reprise.Platform;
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
 */
record Machine(Platform platform, boolean hasWorkers, String oneCore) {
    /**
     * @param given the application's platform, if it has set one
     * @param trusted whether a harness vouches that any thread may call that
     * @param wanted whether any task could use a second core
     */
    static Machine of(@Nullable Platform given, boolean trusted, boolean wanted) {
        CoreFinder finder = trusted || !wanted ? null : finder().orElse(null);
        if (given != null) {
            return new Machine(given, trusted || (finder != null && finder.provides(given)), "its platform has one");
        }
        Platform guest = finder == null ? null : finder.find();
        return new Machine(
                guest == null ? Platform.unpinned() : guest,
                true,
                finder == null
                        ? "it takes reprise-kernel-adapter to find more"
                        : "no second core that a thread can be pinned to was found");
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
}
