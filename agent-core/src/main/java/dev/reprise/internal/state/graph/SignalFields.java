package dev.reprise.internal.state.graph;

import dev.reprise.Input;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.image.Signal;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A law's inputs, or its outputs. The plain ones are a row of words, in which an array takes its length and then its elements. The others
 * are objects, and cross as an image. Immutable.
 */
@SuppressWarnings("ReferenceEquality")
public final class SignalFields {
    private final List<Signal> signals;

    private final List<Field> events;
    private final List<Range> ranges = new ArrayList<>();
    private final Kind[] kinds;
    private final double[] least;
    private final double[] greatest;
    private final Transfer read;
    private final Transfer write;
    private final SignalField[] arrays;
    /** In the order of their references in an image. */
    private final List<SignalField> objects;

    private SignalFields(List<SignalField> pins) {
        List<SignalField> plain = pins.stream().filter(SignalField::isPlain).toList();

        events = pins.stream()
                .map(SignalField::field)
                .filter(field -> field.isAnnotationPresent(Input.class)
                        && field.getAnnotation(Input.class).event())
                .toList();
        List<MethodHandle> reads = new ArrayList<>();
        List<MethodHandle> writes = new ArrayList<>();
        for (SignalField pin : plain) {
            reads.add(pin.reader(ranges.size()));
            writes.add(pin.writer(ranges.size()));
            ranges.addAll(pin.ranges());
        }
        signals = plain.stream().flatMap(pin -> pin.signals().stream()).toList();
        kinds = signals.stream().map(Signal::kind).toArray(Kind[]::new);
        least = ranges.stream().mapToDouble(Range::least).toArray();
        greatest = ranges.stream().mapToDouble(Range::greatest).toArray();
        read = new Transfer(reads);
        write = new Transfer(writes);
        arrays = plain.stream().filter(pin -> pin.length() >= 0).toArray(SignalField[]::new);
        objects = pins.stream()
                .filter(pin -> !pin.isPlain())
                .sorted(Comparator.comparing(pin -> Fields.rank(pin.field())))
                .toList();
    }

    /** @throws CommissioningException if a field cannot be an input */
    public static SignalFields inputsOf(Object law) {
        return new SignalFields(SignalField.inputsOf(law));
    }

    /** @throws CommissioningException if a field cannot be an output */
    public static SignalFields outputsOf(Object law) {
        return new SignalFields(SignalField.outputsOf(law));
    }

    /** The number of plain signals. */
    public int words() {
        return kinds.length;
    }

    public List<Signal> signals() {
        return signals;
    }

    public List<Range> ranges() {
        return Collections.unmodifiableList(ranges);
    }

    public boolean hasObjects() {
        return !objects.isEmpty();
    }

    /** The inputs that are events. */
    public List<Field> events() {
        return events;
    }

    public List<Field> objectFields() {
        return objects.stream().map(SignalField::field).toList();
    }

    /** A name and a unit for each. */
    public List<Signal> objectSignals() {
        return objects.stream()
                .map(pin -> new Signal(pin.name(), 1, Kind.SHAPE, pin.unit(), List.of()))
                .toList();
    }

    /** The valid values of the floating-point parts of each. */
    public List<Range> objectRanges() {
        return objects.stream().map(SignalField::range).toList();
    }

    public void read(Object law, long[] words, int at) {
        read.run(law, words, at, null);
    }

    public void write(Object law, long[] words, int at) {
        write.run(law, words, at, null);
    }

    /** The first word that is outside its range, or -1. */
    public int firstInvalid(long[] words, int at) {
        for (int i = 0; i < kinds.length; i++) {
            double value = kinds[i].number(words[at + i]);
            if (!(value >= least[i] && value <= greatest[i]) && !ranges.get(i).has(value)) {
                return i;
            }
        }
        return -1;
    }

    /** The same, where only an array's length has bounds. */
    public int firstMalformed(long[] words) {
        return IntStream.range(0, kinds.length)
                .filter(i -> !(kinds[i] == Kind.SHAPE
                                ? ranges.get(i)
                                : ranges.get(i).unbounded())
                        .has(kinds[i].number(words[i])))
                .findFirst()
                .orElse(-1);
    }

    /** The number of plain arrays. */
    public int arrays() {
        return arrays.length;
    }

    public @Nullable Object array(int index, Object law) {
        return Fields.get(arrays[index].field(), law);
    }

    public boolean isFinalArray(int index) {
        return Modifier.isFinal(arrays[index].field().getModifiers());
    }

    /** Whether one of the fields holds an array of the length that it had at first. */
    public boolean hasWholeArray(int index, Object law) {
        Object array = array(index, law);
        return array != null && Array.getLength(array) == arrays[index].length();
    }

    /** Gives one of the fields a new array, of zeros. */
    public void renewArray(int index, Object law) {
        SignalField pin = arrays[index];
        Fields.set(pin.field(), law, Array.newInstance(pin.field().getType().getComponentType(), pin.length()));
    }

    public void setArray(int index, Object law, @Nullable Object array) {
        Fields.set(arrays[index].field(), law, array);
    }

    /** Whether some words have one of the arrays, at the length that it had at first. */
    public boolean hasWholeArray(int index, long[] words) {
        int at = IntStream.range(0, kinds.length)
                .filter(word -> kinds[word] == Kind.SHAPE)
                .toArray()[index];
        return ranges.get(at).has(kinds[at].number(words[at]));
    }
}
