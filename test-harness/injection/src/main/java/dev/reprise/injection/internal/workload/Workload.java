package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.internal.model.Wiring;
import dev.reprise.injection.internal.workload.swerve.Swerve;
import dev.reprise.injection.internal.workload.swerve.SwerveRobot;
import dev.reprise.injection.system.TaskSystem;
import dev.reprise.internal.base.text.Names;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A law for a campaign, with its plant if it has one.
 *
 * @param plant null for inputs drawn from their ranges
 */
public record Workload<L extends ControlLaw>(
        Class<L> law, @Nullable LongFunction<Wiring<L>> plant) {
    public static final List<String> BUILT_IN =
            List.of("brake", "kalman", "matrix", "filter", "swerve", "thermal", "engine");

    /** A built-in workload by its name, or else a law by its class's. */
    public static Workload<?> find(String name, ClassLoader loader) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "brake" -> new Workload<>(Brake.class, Vehicle::wiring);
            case "kalman" -> new Workload<>(Kalman.class, null);
            case "matrix" -> new Workload<>(Matrix.class, null);
            case "filter" -> new Workload<>(Filter.class, null);
            case "swerve" -> new Workload<>(Swerve.class, SwerveRobot::wiring);
            case "thermal" -> new Workload<>(Thermal.class, null);
            case "engine" -> new Workload<>(Engine.class, null);
            default -> ofClass(name, loader);
        };
    }

    /** The class of this name, if it is a system. Whatever is wrong with another is for {@link #find} to say. */
    public static Optional<Class<? extends TaskSystem>> system(String name, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            return TaskSystem.class.isAssignableFrom(type)
                    ? Optional.of(type.asSubclass(TaskSystem.class))
                    : Optional.empty();
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }

    /** @throws IllegalArgumentException if the law cannot be built */
    public L newLaw() {
        return Workbench.factoryOf(law).get();
    }

    private static Workload<?> ofClass(String name, ClassLoader loader) {
        try {
            return new Workload<>(Workbench.lawClass(name, loader), null);
        } catch (IllegalArgumentException e) {
            boolean missing = e.getCause() instanceof ClassNotFoundException && name.indexOf('.') < 0;
            throw missing
                    ? new IllegalArgumentException(
                            name + " is no built-in workload" + Names.hint(name, BUILT_IN) + ", and " + e.getMessage(),
                            e)
                    : e;
        }
    }
}
