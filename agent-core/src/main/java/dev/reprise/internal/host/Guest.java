package dev.reprise.internal.host;

import dev.reprise.internal.cores.GuestPlatform;
import dev.reprise.internal.runtime.CoreFinder;
import org.jspecify.annotations.Nullable;

/** What a provider of cores implements, for an agent that is given no platform. */
public interface Guest extends GuestPlatform {
    /** The provider itself, which its jar names as a service for {@link CoreFinder}. */
    interface Finder extends CoreFinder {
        /** As {@link #find}, which is for the agent. */
        @Nullable
        Guest findGuest();

        @Override
        default @Nullable GuestPlatform find() {
            return findGuest();
        }
    }
}
