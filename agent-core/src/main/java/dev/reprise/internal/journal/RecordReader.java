package dev.reprise.internal.journal;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the words of one record in order. Reading past its end throws {@link IllegalArgumentException}. */
public final class RecordReader {
    private long[] words = new long[1];
    private int length;
    private int next;

    /** Points at a record, just after its first word. */
    public RecordReader wrap(long[] record, int recordLength) {
        words = record;
        length = recordLength;
        next = 1;
        return this;
    }

    /** Points at the first of some words that are no record. */
    public static RecordReader of(long[] words) {
        RecordReader in = new RecordReader().wrap(words, words.length);
        in.next = 0;
        return in;
    }

    public @Nullable RecordType type() {
        return RecordType.of(words[0]);
    }

    public int subject() {
        return RecordType.subject(words[0]);
    }

    public long word() {
        return words[skip(1)];
    }

    public double number() {
        return Double.longBitsToDouble(word());
    }

    /** The next word, which must be at least 0 and less than {@code bound}. */
    public int index(int bound) {
        long word = word();
        if (word < 0 || word >= bound) {
            throw new IllegalArgumentException("a record holds " + word + " where less than " + bound + " belongs");
        }
        return (int) word;
    }

    /** The next word, as a number of things that each take at least one of the words that are left. */
    public int count() {
        return index(left());
    }

    public <E> E oneOf(E[] constants) {
        return constants[index(constants.length)];
    }

    public long[] words(int count) {
        int at = skip(count);
        return Arrays.copyOfRange(words, at, at + count);
    }

    public void into(long[] target) {
        System.arraycopy(words, skip(target.length), target, 0, target.length);
    }

    public String text() {
        int characters = index(4 * left());
        int at = skip((characters + 3) / 4);
        char[] text = new char[characters];
        for (int i = 0; i < characters; i++) {
            text[i] = (char) (words[at + i / 4] >>> (16 * (i % 4)));
        }
        return new String(text);
    }

    public List<String> texts() {
        return Stream.generate(this::text).limit(count()).toList();
    }

    /** A count, and so many keys, each with its value. */
    public <K, V> Map<K, V> map(Supplier<K> key, Supplier<V> value) {
        Map<K, V> map = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            map.put(key.get(), value.get());
        }
        return map;
    }

    public List<Signal> signals() {
        return Stream.generate(() -> new Signal(text(), word(), oneOf(Kind.values()), text(), texts()))
                .limit(count())
                .toList();
    }

    /** A length, and so many words. */
    public long[] sized() {
        return words(count());
    }

    /** The same, and their seal, which must hold. */
    public long[] sealed() {
        long[] image = sized();
        if (Seal.of(image, image.length) != word()) {
            throw new IllegalArgumentException("an image's seal is broken");
        }
        return image;
    }

    public int[] origins() {
        return Arrays.stream(sized()).mapToInt(origin -> (int) origin).toArray();
    }

    public int left() {
        return length - next;
    }

    private int skip(int count) {
        if (count < 0 || count > left()) {
            throw new IllegalArgumentException("a record ends early");
        }
        next += count;
        return next - count;
    }
}
