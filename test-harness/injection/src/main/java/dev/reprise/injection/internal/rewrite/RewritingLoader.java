package dev.reprise.injection.internal.rewrite;

import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.internal.processor.Processor;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Rounds;
import dev.reprise.internal.selftest.units.Units;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Loads a law, the libraries that it calls and the self-test again, to run on one {@link Processor}. The JDK and the agent
 * stay as they are, unless the agent's own comparing and voting is asked for too.
 */
public final class RewritingLoader extends ClassLoader {
    private static final String AGENT = "dev.reprise.internal.";
    private static final String HARNESS = "dev.reprise.injection.internal.";
    static final String ALU = Instructions.ALU.replace('/', '.');
    static final List<String> SHARED = List.of(
            HARNESS + "processor.",
            HARNESS + "model.",
            HARNESS + "rewrite.",
            "dev.reprise.frame.",
            "dev.reprise.injection.system.",
            "dev.reprise.kernel.plan.",
            "org.slf4j.",
            "org.agrona.",
            "net.openhft.",
            "org.jspecify.");
    static final Set<String> COMPARING_AND_VOTING = Set.of(
            AGENT + "state.replica.ReplicaSet",
            AGENT + "state.replica.ReplicaSlots",
            AGENT + "state.replica.ReplicaSlot",
            AGENT + "state.replica.Framer",
            AGENT + "state.replica.Frames",
            AGENT + "state.replica.Payload",
            AGENT + "base.hash.Profile4",
            AGENT + "job.Vote",
            AGENT + "job.ResultTally",
            AGENT + "job.Job",
            AGENT + "job.JobTimes",
            AGENT + "job.Pipeline",
            AGENT + "job.WorkerLanes",
            AGENT + "job.GuardPhase",
            AGENT + "job.RunLog",
            AGENT + "job.Stragglers",
            AGENT + "job.RunTimes",
            AGENT + "job.Recovery",
            AGENT + "job.LaneActions",
            AGENT + "cores.TaskGuard",
            AGENT + "recovery.Episode",
            AGENT + "recovery.Evidence");

    private final Processor processor;
    private final boolean agentToo;
    private final ClassLoader copies = new Copies();

    /** @param source where the law's classes are; it must see Reprise's too */
    public RewritingLoader(ClassLoader source, Processor processor, boolean agentToo) {
        super("reprise-rewritten", source);
        this.processor = processor;
        this.agentToo = agentToo;
    }

    /** The processor of the loader that defined a class. */
    public static Processor processorOf(Class<?> type) {
        return ((RewritingLoader) type.getClassLoader()).processor;
    }

    /** The self-test's units as they were written, also for a caller that this loader has defined. */
    public static Units originalUnits() {
        return new NativeUnits();
    }

    /** Makes instances of the rewritten twin of a class. */
    public <T> Supplier<T> twinsOf(Class<?> type, Class<T> as) {
        return factoryIn(this, type, as);
    }

    /** Makes instances of a copy of a class that is not rewritten, and shares no static field with the class or its twin. */
    public <T> Supplier<T> copiesOf(Class<?> type, Class<T> as) {
        return factoryIn(copies, type, as);
    }

    private static <T> Supplier<T> factoryIn(ClassLoader loader, Class<?> type, Class<T> as) {
        try {
            return Workbench.factoryOf(loader.loadClass(type.getName()).asSubclass(as))::get;
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException(
                    "class " + type.getName() + " cannot be rewritten: " + e.getMessage(), e);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        if (name.equals(Instructions.NAME.replace('/', '.'))) {
            byte[] code = Instructions.generate();
            return defineClass(name, code, 0, code.length);
        }
        if (isShared(name)) {
            return getParent().loadClass(name);
        }
        byte[] code = codeOf(name, isRewritten(name));
        return defineClass(name, code, 0, code.length);
    }

    /** Loads the same classes once more, as they were written. */
    private final class Copies extends ClassLoader {
        Copies() {
            super("reprise-copies", RewritingLoader.this.getParent());
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null || isShared(name)) {
                return loaded == null ? getParent().loadClass(name) : loaded;
            }
            byte[] code = codeOf(name, false);
            return defineClass(name, code, 0, code.length);
        }
    }

    private byte[] codeOf(String name, boolean rewritten) throws ClassNotFoundException {
        try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            return rewritten ? ClassRewriter.rewrite(in.readAllBytes()) : in.readAllBytes();
        } catch (IOException | RuntimeException e) {
            throw new ClassNotFoundException(name + " (" + e + ')', e);
        }
    }

    private boolean isShared(String name) {
        if (name.equals(ALU) || isUnderTest(name)) {
            return false;
        }
        boolean api = name.startsWith("dev.reprise.") && name.indexOf('.', "dev.reprise.".length()) < 0;
        return api
                || name.startsWith(AGENT + "selftest.units.")
                || (isOfAgent(name) && !agentToo)
                || SHARED.stream().anyMatch(name::startsWith)
                || getPlatformClassLoader().getResource(name.replace('.', '/') + ".class") != null;
    }

    private static boolean isOfAgent(String name) {
        return name.startsWith(AGENT) || name.startsWith(HARNESS + "access.");
    }

    private static boolean isRewritten(String name) {
        if (isOfAgent(name)) {
            return isUnderTest(name) || COMPARING_AND_VOTING.contains(name);
        }
        return !name.equals(ALU) && !name.startsWith(HARNESS + "trial.") && !name.startsWith("dev.reprise.kernel.");
    }

    /** Whether a class has the operations that the self-test checks, or is nested in one that has. */
    private static boolean isUnderTest(String name) {
        return name.equals(NativeUnits.class.getName()) || name.startsWith(Rounds.class.getName());
    }
}
