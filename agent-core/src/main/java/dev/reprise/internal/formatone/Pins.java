package dev.reprise.internal.formatone;

import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Range;
import dev.reprise.internal.image.Signal;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A law's inputs, or its outputs, as a row of words. An array takes its length and then its elements. Immutable. */
public final class Pins {
    private final List<Signal> signals;
    private final Class<?> type;
    private final int fields;
    private final Map<Class<?>, Pins> ofOtherClasses = new ConcurrentHashMap<>();
    private final List<Range> ranges = new ArrayList<>();
    private final Kind[] kinds;
    private final double[] least;
    private final double[] greatest;
    private final Transfer read;
    private final Transfer write;

    private Pins(Class<?> type, List<Pin> pins) {
        this.type = type;
        fields = pins.size();
        List<MethodHandle> reads = new ArrayList<>();
        List<MethodHandle> writes = new ArrayList<>();

        for (Pin pin : pins) {
            reads.add(pin.reader(ranges.size()));
            writes.add(pin.writer(ranges.size()));
            ranges.addAll(pin.ranges());
        }
        signals = pins.stream().flatMap(pin -> pin.signals().stream()).toList();
        kinds = signals.stream().map(Signal::kind).toArray(Kind[]::new);
        least = ranges.stream().mapToDouble(Range::least).toArray();
        greatest = ranges.stream().mapToDouble(Range::greatest).toArray();
        read = new Transfer(reads);
        write = new Transfer(writes);
    }

    /** @throws CommissioningException if a field cannot be an input */
    public static Pins inputsOf(Object law) {
        return new Pins(law.getClass(), Pin.inputsOf(law));
    }

    /** @throws CommissioningException if a field cannot be an output */
    public static Pins outputsOf(Object law) {
        return new Pins(law.getClass(), Pin.outputsOf(law));
    }

    /** These pins for an instance, which may be of another copy of the class: a harness rewrites the replicas' only. */
    public Pins forInstance(Object law, Function<Object, Pins> maker) {
        return law.getClass() == type
                ? this
                : ofOtherClasses.computeIfAbsent(law.getClass(), other -> maker.apply(law));
    }

    public int words() {
        return kinds.length;
    }

    public List<Signal> signals() {
        return signals;
    }

    public List<Range> ranges() {
        return Collections.unmodifiableList(ranges);
    }

    public void read(Object law, long[] words, int at) {
        read.run(law, words, at, null, 0);
    }

    int fields() {
        return fields;
    }

    Transfer reader() {
        return read;
    }

    public void write(Object law, long[] words, int at) {
        write.run(law, words, at, null, 0);
    }

    /** The first word that is outside its range, or -1. */
    public int firstInvalid(long[] words, int at) {
        for (int i = 0; i < kinds.length; i++) {
            double value = kinds[i].number(words[at + i]);
            if (!(value >= least[i] && value <= greatest[i]) && !Double.isNaN(least[i])) {
                return i;
            }
        }
        return -1;
    }
}
