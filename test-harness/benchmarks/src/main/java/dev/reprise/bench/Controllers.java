package dev.reprise.bench;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.workload.swerve.Swerve;
import dev.reprise.injection.internal.workload.swerve.SwerveRobot;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Jobs of laws with collections and objects as signals. It uses only the public API, so it can run on another version's jar. */
public final class Controllers {
    /** The system property that names that jar. */
    static final String OTHER_JAR = "reprise.bench.beside";

    private Controllers() {}

    /**
     * @param name the law, and after dashes any settings
     * @param size the length of a history
     * @param cleanUp is given what to close
     */
    public static Runnable job(String name, int size, Supplier<Path> scratch, Consumer<Runnable> cleanUp) {
        Task.Builder<?> settings = name.startsWith("swerve")
                ? swerve()
                : Task.of(name, () -> new History(size, !name.contains("-immutable")));
        settings.period(Duration.ofSeconds(1))
                .placement(Placement.SAME_CORE)
                .guard(name.contains("-guarded") ? Guard.ALWAYS : Guard.ON_ERROR);
        if (name.contains("-guarded")) {
            settings.guardActivation(0.001);
        }
        Task<?> task = settings.build();
        RecoveryAgent.Builder builder =
                RecoveryAgent.builder().platform(Platform.unpinned()).task(task);
        if (name.contains("-journaled")) {
            builder.journal(scratch.get());
        } else if (name.contains("-published")) {
            builder.standby(scratch.get());
        }
        RecoveryAgent agent = builder.start();
        cleanUp.accept(agent::close);
        return () -> {
            if (agent.run(task) != Verdict.DELIVERED) {
                throw new IllegalStateException("a job of " + name + " was not delivered");
            }
        };
    }

    /** The same on the other jar. */
    static Runnable jobBeside(String name, int size, Supplier<Path> scratch, Consumer<Runnable> cleanUp) {
        try {
            URL[] other = {Path.of(System.getProperty(OTHER_JAR)).toUri().toURL()};
            URL[] own = {Controllers.class.getProtectionDomain().getCodeSource().getLocation()};
            ClassLoader withoutLaws = new URLClassLoader(other, ClassLoader.getPlatformClassLoader()) {
                @Override
                protected Class<?> findClass(String wanted) throws ClassNotFoundException {
                    if (wanted.startsWith(Swerve.class.getPackageName())) {
                        throw new ClassNotFoundException(wanted);
                    }
                    return super.findClass(wanted);
                }
            };
            return (Runnable) new URLClassLoader(own, withoutLaws)
                    .loadClass(Controllers.class.getName())
                    .getMethod("job", String.class, int.class, Supplier.class, Consumer.class)
                    .invoke(null, name, size, scratch, cleanUp);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(System.getProperty(OTHER_JAR) + " cannot run " + name, e);
        }
    }

    private static Task.Builder<Swerve> swerve() {
        SwerveRobot robot = SwerveRobot.inAMatch();
        return Task.of("swerve", Swerve::new).sense(robot::sense).actuate(robot::actuate);
    }
}
