package dev.reprise.bench;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.injection.internal.workload.Engine;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.replica.JobInputs;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Defines some classes again, so that the JIT takes them for others, and compiles them apart. */
final class Copies extends ClassLoader {
    private final String prefix;

    private Copies(String prefix) {
        super(Copies.class.getClassLoader());
        this.prefix = prefix;
    }

    static Supplier<ControlLaw> ofWork(int links) {
        Copies loader = new Copies(Work.class.getName());
        return () -> loader.make(Work.class, links);
    }

    /** Two runs of {@link Engine} on moving inputs, with no comparison: on one set of classes, or each on its own. */
    static Runnable twoEngines(boolean apart, JobInputs tick) {
        Copies first = new Copies(Engine.class.getName());
        Copies second = apart ? new Copies(Engine.class.getName()) : first;
        List<Consumer<JobInputs>> runs = Stream.of(first, second)
                .map(loader -> running(loader.make(Engine.class)))
                .toList();
        return () -> {
            tick.number++;
            runs.get(0).accept(tick);
            runs.get(1).accept(tick);
        };
    }

    private static Consumer<JobInputs> running(ControlLaw law) {
        SignalFields inputs = SignalFields.inputsOf(law);
        SplittableRandom random = new SplittableRandom(1);
        long[][] rows = Stream.generate(() -> inputs.ranges().stream()
                        .mapToLong(range -> Double.doubleToLongBits(random.nextDouble(range.least(), range.greatest())))
                        .toArray())
                .limit(1_024)
                .toArray(long[][]::new);
        return tick -> {
            inputs.write(law, rows[(int) (tick.number % rows.length)], 0);
            law.step(tick);
        };
    }

    private ControlLaw make(Class<?> type, Object... arguments) {
        try {
            return (ControlLaw) loadClass(type.getName()).getConstructors()[0].newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null || !name.startsWith(prefix)) {
            return loaded == null ? super.loadClass(name, resolve) : loaded;
        }
        try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] code = requireNonNull(in).readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
