package dev.reprise.internal.state.clock;

import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** What {@code -javaagent} starts. It redirects the JDK's clocks in each class that is loaded, and lets the agent have a law's code compiled anew. */
public final class JavaAgent {
    private static volatile @Nullable Instrumentation jvm;

    private JavaAgent() {}

    public static synchronized void premain(@Nullable String options, Instrumentation instrumentation) {
        if (jvm == null) {
            instrumentation.addTransformer(new ClockRedirector());
            jvm = instrumentation;
        }
    }

    /** For a jar that is run with {@code java -jar}. */
    public static void agentmain(@Nullable String options, Instrumentation instrumentation) {
        premain(options, instrumentation);
    }

    public static boolean isLoaded() {
        return jvm != null;
    }

    /** Has the JVM throw away the compiled code of some classes, and all that has inlined it. False if that cannot be done. */
    public static boolean reload(Collection<Class<?>> classes) {
        Instrumentation instrumentation = jvm;
        try {
            if (instrumentation != null) {
                instrumentation.retransformClasses(classes.stream()
                        .filter(instrumentation::isModifiableClass)
                        .toArray(Class<?>[]::new));
            }
            return instrumentation != null;
        } catch (UnmodifiableClassException | UnsupportedOperationException | LinkageError e) {
            return false;
        }
    }
}
