package dev.reprise.injection.internal.rewrite;

/**
 * Lets an experiment's law take a given time on a virtual processor, without the harness having to run that many
 * operations. For a class that was not rewritten it does nothing.
 */
public final class Pace {
    private Pace() {}

    public static long now(Class<?> law) {
        return law.getClassLoader() instanceof RewritingLoader
                ? RewritingLoader.processorOf(law).now()
                : 0;
    }

    public static void until(Class<?> law, long time) {
        if (law.getClassLoader() instanceof RewritingLoader) {
            RewritingLoader.processorOf(law).pauseUntil(time);
        }
    }
}
