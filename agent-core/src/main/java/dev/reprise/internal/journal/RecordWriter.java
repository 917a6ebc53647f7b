package dev.reprise.internal.journal;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Signal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one record at a time. It allocates only if a record outgrows its first capacity. */
public final class RecordWriter {
    private long[] words;
    private int length;

    public RecordWriter(int capacity) {
        words = new long[capacity];
    }

    /** How many words a text of this many characters takes. */
    public static int textWords(int characters) {
        return 1 + (characters + 3) / 4;
    }

    public void clear() {
        length = 0;
    }

    /** Drops all but the first words. */
    public void truncate(int kept) {
        length = kept;
    }

    public RecordWriter start(RecordType type, int subject) {
        clear();
        return put(type.about(subject));
    }

    public RecordWriter put(long word) {
        int at = reserve(1);
        words[at] = word;
        return this;
    }

    public RecordWriter put(long[] source, int from, int count) {
        int at = reserve(count);
        System.arraycopy(source, from, words, at, count);
        return this;
    }

    public RecordWriter number(double number) {
        return put(Double.doubleToLongBits(number));
    }

    /** Writes a length, and then UTF-16 units, four to a word. */
    public RecordWriter text(@Nullable CharSequence text, int mostCharacters) {
        int characters = text == null ? 0 : Math.min(text.length(), mostCharacters);
        int at = reserve(textWords(characters));
        words[at] = characters;
        Arrays.fill(words, at + 1, length, 0);
        for (int i = 0; text != null && i < characters; i++) {
            words[at + 1 + i / 4] |= (long) text.charAt(i) << (16 * (i % 4));
        }
        return this;
    }

    public RecordWriter text(String text) {
        return text(text, Integer.MAX_VALUE);
    }

    public RecordWriter texts(List<String> texts) {
        put(texts.size());
        texts.forEach(this::text);
        return this;
    }

    public RecordWriter signals(List<Signal> signals) {
        put(signals.size());
        signals.forEach(signal -> text(signal.name())
                .put(signal.key())
                .put(signal.kind().ordinal())
                .text(signal.unit())
                .texts(signal.labels()));
        return this;
    }

    /** Writes a length, which is 0 for none, and the words. */
    public RecordWriter image(@Nullable Image image) {
        return image == null ? put(0) : put(image.length).put(image.words, 0, image.length);
    }

    /** The same, and its seal. */
    public RecordWriter sealedImage(Image image) {
        return image(image).put(image.seal());
    }

    public RecordWriter origins(int[] origins, int count) {
        put(count);
        for (int i = 0; i < count; i++) {
            put(origins[i]);
        }
        return this;
    }

    /** Makes room for words that the caller writes into {@link #words()}, and returns where. */
    public int reserve(int count) {
        if (length + count > words.length) {
            words = Arrays.copyOf(words, 2 * (length + count));
        }
        length += count;
        return length - count;
    }

    public long[] words() {
        return words;
    }

    public long[] toArray() {
        return Arrays.copyOf(words, length);
    }

    public int length() {
        return length;
    }
}
