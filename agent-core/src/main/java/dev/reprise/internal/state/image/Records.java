package dev.reprise.internal.state.image;

import java.util.Arrays;

/** Finds the records of an image, which count from 0 here, and follows their references. Reused, by one thread at a time. */
public final class Records {
    private long[] words = new long[0];
    private int count;
    private boolean unordered;
    private int[] starts;
    private Type[] types;
    /** The first record that refers to each, and the word in which it does; -1 for a root. */
    private int[] parents;

    private int[] parentWords;

    public Records(int capacity) {
        starts = new int[capacity + 1];
        types = new Type[capacity + 1];
        parents = new int[capacity + 1];
        parentWords = new int[capacity + 1];
    }

    /** @throws IllegalArgumentException if the image is malformed */
    public static Records of(Image image) {
        int count = 0;
        for (int at = image.head; at < image.length; count++) {
            Type type = image.dictionary.type(image.words[at]);
            long end = type == null ? -1 : end(image.words, type, at, image.length);
            at = end < 0 ? image.length : (int) end;
        }
        Records records = new Records(count + 1);
        if (!records.read(image)) {
            throw new IllegalArgumentException("an image is malformed, or has a type that is not defined");
        }
        return records;
    }

    /** False if the image is malformed, or has an unknown type. The records before that place can still be used. */
    public boolean read(Image image) {
        open(image);
        reach(image, Long.MAX_VALUE);
        return link() && starts[count] == image.length && count > 0;
    }

    /** Starts on an image, and finds none of its records yet. */
    void open(Image image) {
        words = image.words;
        count = 0;
        unordered = false;
        starts[0] = image.head;
    }

    /** Finds the open image's records until it has so many, but not their parents. */
    void reach(Image image, long wanted) {
        int at = starts[count];
        Type type = Type.CONSTANT;
        while (at < image.length && count < wanted) {
            type = words[at] == type.id ? type : image.dictionary.type(words[at]);
            long end = type == null ? -1 : end(words, type, at, image.length);
            if (type == null || end < 0) {
                break;
            }
            unordered |= Tail.isUnordered(type.tailOf(words, at));
            add(type, at);
            at = (int) end;
        }
        starts[count] = at;
    }

    public int count() {
        return count;
    }

    public long[] words() {
        return words;
    }

    /** Whether any tail is {@link Tail#UNORDERED}. */
    public boolean unordered() {
        return unordered;
    }

    public Type type(int record) {
        return types[record];
    }

    public int start(int record) {
        return starts[record];
    }

    public int end(int record) {
        return starts[record + 1];
    }

    /** The record's {@link Tail}, or one of no rows. */
    public long tail(int record) {
        return types[record].hasTail() ? words[firstCell(record) - 1] : 0;
    }

    /** Where the rows of a record's tail start. */
    public int firstCell(int record) {
        return starts[record] + types[record].fixedWords + 1;
    }

    /** The record that first refers to this one, or -1 if it is a root. */
    public int parent(int record) {
        return parents[record];
    }

    /** The word in which the parent does. */
    public int parentWord(int record) {
        return parentWords[record];
    }

    /** The record that holds a word, or the last. */
    public int holding(int word) {
        int found = Arrays.binarySearch(starts, 0, count, word);
        return found >= 0 ? found : -found - 2;
    }

    /** How many references a record has: those of its fields, and then those of its tail. */
    public int references(int record) {
        long tail = tail(record);
        return types[record].references.size() + Tail.rows(tail) * referenceColumns(types[record], tail);
    }

    /** The word that holds one of them. */
    public int referenceWord(int record, int reference) {
        Type type = types[record];
        int cell = reference - type.references.size();
        if (cell < 0) {
            return starts[record] + type.fixedWords + cell;
        }
        long tail = tail(record);
        return referenceColumns(type, tail) == type.columns()
                ? firstCell(record) + cell
                : firstCell(record) + 2 * cell + (Tail.kind(tail, 0) == Kind.SHAPE ? 0 : 1);
    }

    /** The record that one of them leads to, or -1. */
    public int target(int record, int reference) {
        return targetAt(referenceWord(record, reference));
    }

    /** The record that the reference in a word leads to, or -1. */
    public int targetAt(int word) {
        return words[word] > 0 && words[word] <= count ? (int) words[word] - 1 : -1;
    }

    /** The characters of a record whose form is {@link Type.Form#TEXT}. */
    public char character(int record, int index) {
        return (char) (words[firstCell(record) + index / 4] >>> (16 * (index % 4)));
    }

    public String text(int record) {
        char[] text = new char[Tail.rows(tail(record))];
        for (int i = 0; i < text.length; i++) {
            text[i] = character(record, i);
        }
        return new String(text);
    }

    /** For each record, its words and those of all the records that are first reached through it. */
    public long[] subtreeWords() {
        long[] sizes = new long[count];
        for (int record = count - 1; record >= 0; record--) {
            sizes[record] += end(record) - start(record);
            if (parents[record] >= 0) {
                sizes[parents[record]] += sizes[record];
            }
        }
        return sizes;
    }

    private static int referenceColumns(Type type, long tail) {
        int second = type.form == Type.Form.ENTRIES && Tail.kind(tail, 1) == Kind.SHAPE ? 1 : 0;
        return type.isValue() ? 0 : second + (Tail.kind(tail, 0) == Kind.SHAPE ? 1 : 0);
    }

    private static long end(long[] words, Type type, int at, int length) {
        long end = (long) at + type.fixedWords;
        if (type.hasTail()) {
            if (end >= length || !Tail.isValid(words[(int) end])) {
                return -1;
            }
            long tail = words[(int) end];

            end += 1 + type.tailWords(Tail.rows(tail));
        }
        return end <= length ? end : -1;
    }

    @SuppressWarnings("ReferenceEquality")
    private void add(Type type, int at) {
        if (count + 1 == starts.length) {
            int capacity = 2 * starts.length;
            starts = Arrays.copyOf(starts, capacity);
            types = Arrays.copyOf(types, capacity);
            parents = Arrays.copyOf(parents, capacity);
            parentWords = Arrays.copyOf(parentWords, capacity);
        }
        // Storing a reference costs the collector's barrier, and it is mostly there already.
        if (types[count] != type) {
            types[count] = type;
        }
        parents[count] = -1;
        starts[count++] = at;
    }

    private boolean link() {
        boolean sound = true;
        for (int record = 0; record < count; record++) {
            for (int i = 0, references = references(record); i < references; i++) {
                int word = referenceWord(record, i);
                int target = targetAt(word);
                sound &= target >= 0 || words[word] == 0;
                if (target > record && parents[target] < 0) {
                    parents[target] = record;
                    parentWords[target] = word;
                }
            }
        }
        return sound;
    }
}
