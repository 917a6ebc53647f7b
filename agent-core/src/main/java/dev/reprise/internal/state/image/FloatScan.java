package dev.reprise.internal.state.image;

import java.util.List;

/** Goes through the floating-point words of an image of signals, knowing which of the root's fields leads to each. One thread at a time. */
public final class FloatScan {
    /** Is asked about one word. */
    public interface Test {
        boolean accepts(int field, Kind kind, long[] words, int word);
    }

    public final Records records;
    private int[] fields;

    public FloatScan(int capacity) {
        records = new Records(capacity);
        fields = new int[capacity];
    }

    /** Accepts what lies within its field's range. */
    public static Test within(List<Range> ranges) {
        List<Range> ofFloats = ranges.stream().map(Range::ofFloats).toList();
        return (field, kind, words, word) ->
                (kind == Kind.FLOAT ? ofFloats : ranges).get(field).has(kind.number(words[word]));
    }

    /** The first word that the test does not accept, or -1. */
    public int firstRefused(Image image, Test test) {
        records.read(image);
        fields = fields.length < records.count() ? new int[2 * records.count()] : fields;
        for (int record = 1; record < records.count(); record++) {
            int parent = records.parent(record);
            fields[record] = parent > 0 ? fields[parent] : records.parentWord(record) - records.start(0) - 1;
            int word = firstRefused(record, test);
            if (word >= 0) {
                return word;
            }
        }
        return -1;
    }

    private int firstRefused(int record, Test test) {
        Type type = records.type(record);
        for (int i = 0; i < type.primitives.size(); i++) {
            Signal signal = type.primitives.get(i);
            int word = records.start(record) + 1 + i;
            if (signal.kind().isFloating()
                    && !signal.isSetting()
                    && !test.accepts(fields[record], signal.kind(), records.words(), word)) {
                return word;
            }
        }
        long tail = records.tail(record);
        for (int column = 0; column < type.columns(); column++) {
            Kind kind = Tail.kind(tail, column);
            for (int word = records.firstCell(record) + column;
                    kind.isFloating() && word < records.end(record);
                    word += type.columns()) {
                if (!test.accepts(fields[record], kind, records.words(), word)) {
                    return word;
                }
            }
        }
        return -1;
    }
}
