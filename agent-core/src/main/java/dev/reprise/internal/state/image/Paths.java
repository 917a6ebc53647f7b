package dev.reprise.internal.state.image;

/**
 * Names the records and words of an image by their paths from its root: {@code pid.integral}, {@code history[3].x}, {@code
 * gains[FAST]}. It allocates only where a name outgrows its builder. One thread at a time.
 */
public final class Paths {
    /** A path through a long chain keeps this many steps at each end. */
    private static final int STEPS_EACH_END = 12;

    private static final int MOST_KEY_CHARACTERS = 40;

    private final Records records;
    private final StringBuilder text = new StringBuilder(256);
    private final int[] steps = new int[2 * STEPS_EACH_END];

    public Paths(Records records) {
        this.records = records;
    }

    /** The path of an object; empty for the root. Valid until the next call. */
    public CharSequence ofRecord(int record) {
        int depth = 0;
        int root = record;
        for (; records.parent(root) >= 0; root = records.parent(root)) {
            steps[slot(depth++)] = root;
        }
        text.setLength(0);
        text.append(root == 0 ? "" : "(inputs)");
        for (int i = depth - 1; i >= 0; i--) {
            if (i >= STEPS_EACH_END && i < depth - STEPS_EACH_END) {
                text.append(".…");
                i = STEPS_EACH_END - 1;
            }
            appendStep(text, records.parent(steps[slot(i)]), records.parentWord(steps[slot(i)]));
        }
        return text;
    }

    /** The path of one word. An object's class and length go by the object's own. Valid until the next call. */
    public CharSequence ofWord(int word) {
        int record = records.holding(word);
        ofRecord(record);
        if (word < records.end(record)) {
            appendStep(text, record, word);
        }
        return text;
    }

    /** The record that has this path, or -1. */
    public int find(String path) {
        int record = 0;
        StringBuilder reached = new StringBuilder();
        while (record >= 0 && reached.length() < path.length()) {
            record = follow(record, reached, path);
        }
        return record;
    }

    /** Adds to an object's path the step to one of its words. */
    void appendStep(StringBuilder path, int record, int word) {
        Type type = records.type(record);
        int offset = word - records.start(record) - 1;
        int cell = word - records.firstCell(record);
        if (offset < 0 || cell == -1 || type.isValue()) {
            return;
        }
        if (cell < 0) {
            int reference = offset - type.primitives.size();
            appendField(path, reference < 0 ? type.primitives.get(offset).name() : type.references.get(reference));
        } else if (type.form == Type.Form.ENTRIES && cell % 2 == 1) {
            appendKey(path.append('['), record, word - 1, cell / 2);
            path.append(']');
        } else {
            appendField(path, type.form == Type.Form.ELEMENTS ? "" : (type.form == Type.Form.SAVED ? "saved" : "keys"));
            path.append('[').append(cell / type.columns()).append(']');
        }
    }

    private int follow(int record, StringBuilder reached, String path) {
        int before = reached.length();
        for (int i = 0; i < records.references(record); i++) {
            reached.setLength(before);
            appendStep(reached, record, records.referenceWord(record, i));
            int end = reached.length();
            boolean whole = end == path.length() || (end < path.length() && ".[".indexOf(path.charAt(end)) >= 0);
            if (whole
                    && path.startsWith(reached.toString())
                    && records.target(record, i) > (end > before ? -1 : record)) {
                return records.target(record, i);
            }
        }
        return -1;
    }

    private static int slot(int step) {
        return step < STEPS_EACH_END ? step : STEPS_EACH_END + step % STEPS_EACH_END;
    }

    private static void appendField(StringBuilder path, String name) {
        path.append(name.isEmpty() || path.length() == 0 ? "" : ".").append(name);
    }

    private void appendKey(StringBuilder path, int record, int word, int row) {
        Kind kind = Tail.kind(records.tail(record), 0);
        int key = kind == Kind.SHAPE ? records.targetAt(word) : -1;
        Type type = key < 0 ? Type.CONSTANT : records.type(key);
        if (kind.isFloating()) {
            path.append(kind.number(records.words()[word]));
        } else if (kind != Kind.SHAPE) {
            path.append(records.words()[word]);
        } else if (type.form == Type.Form.TEXT && Tail.rows(records.tail(key)) <= MOST_KEY_CHARACTERS) {
            for (int i = 0; i < Tail.rows(records.tail(key)); i++) {
                path.append(records.character(key, i));
            }
        } else if (type.form == Type.Form.VALUE && type.primitives.size() == 1) {
            path.append(type.primitives.get(0).format(records.words()[records.start(key) + 1]));
        } else {
            path.append('#').append(row);
        }
    }
}
