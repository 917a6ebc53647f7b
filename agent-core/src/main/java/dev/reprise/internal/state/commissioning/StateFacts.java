package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What commissioning learned of a law's state.
 *
 * @param lessons the jobs that a {@link Survey} must run to meet the classes and shared objects that this one did, in the same order
 * @param initial the state of a new instance. Nothing may write it
 * @param flags the JVM flags that reading it needs
 * @param warnings sentences for the user
 * @param classes those of the law, and of the objects that it has held
 * @param code a hash of each class that its step may use, by name
 * @param constants the application's own static ones, each in words, by name
 * @param written the keys of the application's own static fields that its step may write
 * @param units those that its step may use
 * @param oneThread why it is not known to be fit for several threads at once, or null if it is
 */
public record StateFacts(
        FieldRoles roles,
        List<JobInputs> lessons,
        Image initial,
        Image initialTunables,

        List<String> flags,
        List<String> warnings,
        Set<Class<?>> classes,
        Map<String, Long> code,
        Map<String, String> constants,
        Set<String> written,
        Set<Unit> units,
        @Nullable String oneThread) {}
