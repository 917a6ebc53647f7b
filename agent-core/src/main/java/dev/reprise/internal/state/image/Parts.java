package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Hashes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists the values of an image for people and for exports, depth first. It allocates freely. */
public final class Parts {
    private static final int LONGEST_PATH = 400;
    /** A constant's member is listed whole up to this many words; a larger one, such as a trajectory, by its id. */
    private static final int MOST_CONSTANT_WORDS = 256;

    private static final int MOST_NESTED_CONSTANTS = 8;

    private final Image image;
    private final Records records;
    private final Paths paths;
    private final List<Part> parts;
    private final boolean forSignals;
    private final int nesting;
    private final Deque<Visit> pending = new ArrayDeque<>();
    private final Map<Integer, String> listed = new HashMap<>();

    /** @param above the visit that led here */
    private record Visit(int record, String path, @Nullable Visit above) {}

    private Parts(Image image, List<Part> parts, boolean forSignals, int nesting) {
        this.image = image;
        this.parts = parts;
        this.forSignals = forSignals;
        this.nesting = nesting;
        records = new Records(16);
        records.read(image);
        paths = new Paths(records);
    }

    /** Each object once, with its class and length; a constant by its id. Of a malformed image, what can be read. */
    public static List<Part> ofState(Image image) {
        return new Parts(image, new ArrayList<>(), false, 0).from(0, "", Integer.MAX_VALUE);
    }

    /** The values of inputs or outputs, under every path that leads to them, so that no signal hides behind an alias. */
    public static List<Part> ofSignals(Image image) {
        return new Parts(image, new ArrayList<>(), true, 0).from(0, "", 16 * image.length + 10_000);
    }

    private List<Part> from(int root, String path, int mostSteps) {
        if (root < records.count()) {
            pending.push(new Visit(root, path, null));
        }
        for (int step = 0; !pending.isEmpty() && step < mostSteps && parts.size() < mostSteps; step++) {
            visit(pending.pop());
        }
        return parts;
    }

    private void visit(Visit visit) {
        int record = visit.record();
        Type type = records.type(record);
        int start = records.start(record);
        String earlier = listed.putIfAbsent(record, visit.path());
        if (earlier != null && (!forSignals || isCycle(visit))) {
            shape(visit.path(), "the object of " + (earlier.isEmpty() ? "the law" : earlier), start);
        } else if (type.equals(Type.CONSTANT)) {
            constant(visit.path(), start);
        } else if (type.form == Type.Form.TEXT) {
            add(Signal.of(visit.path(), Kind.HASH), 0, records.text(record), start);
        } else {
            if (!type.isValue() && record > 0) {
                shape(visit.path(), describe(record), start);
            }
            words(visit, type);
        }
    }

    private void words(Visit visit, Type type) {
        int record = visit.record();
        List<Visit> children = new ArrayList<>();
        for (int word = records.start(record) + 1; word < records.end(record); word++) {
            int offset = word - records.start(record) - 1;
            int cell = word - records.firstCell(record);
            if (cell == -1) {
                continue;
            }
            StringBuilder path = new StringBuilder(visit.path());
            paths.appendStep(path, record, word);
            String name = path.length() > LONGEST_PATH ? paths.ofWord(word) + "@" + record : path.toString();
            Kind kind = cell < 0 ? Kind.SHAPE : Tail.kind(records.tail(record), cell % type.columns());
            if (offset < type.primitives.size()) {
                add(type.primitives.get(offset).named(name), records.words()[word], null, word);
            } else if (kind != Kind.SHAPE) {
                add(Signal.of(name, kind), records.words()[word], null, word);
            } else if (records.targetAt(word) < 0) {
                shape(name, "null", word);
            } else {
                children.add(new Visit(records.targetAt(word), name, visit));
            }
        }
        Collections.reverse(children);
        children.forEach(pending::push);
    }

    private String describe(int record) {
        Type type = records.type(record);
        return "a " + type.name + (type.hasTail() ? " of " + Tail.rows(records.tail(record)) : "");
    }

    private void constant(String path, int start) {
        long id = records.words()[start + 1];
        long member = records.words()[start + 2];
        Constant constant = forSignals && nesting < MOST_NESTED_CONSTANTS ? image.dictionary.constant(id) : null;
        int record = constant == null ? -1 : constant.record(member);
        if (constant != null && record >= 0 && constant.wordsOf(record) <= MOST_CONSTANT_WORDS) {
            new Parts(constant, parts, nesting + 1).from(record, path, parts.size() + MOST_CONSTANT_WORDS);
        } else {
            String name = "constant " + Long.toHexString(Hashes.combine(id, member) >>> 16);
            add(Signal.of(path, Kind.HASH), id, name, start + 1);
        }
    }

    private Parts(Constant constant, List<Part> parts, int nesting) {
        image = constant.content;
        this.parts = parts;
        this.nesting = nesting;
        forSignals = true;
        records = constant.records;
        paths = new Paths(records);
    }

    private static boolean isCycle(Visit visit) {
        for (Visit above = visit.above(); above != null; above = above.above()) {
            if (above.record() == visit.record()) {
                return true;
            }
        }
        return false;
    }

    private void shape(String path, String text, int place) {
        add(Signal.of(path, Kind.SHAPE), 0, text, place);
    }

    private void add(Signal signal, long word, @Nullable String text, int place) {
        if (!forSignals || (signal.kind() != Kind.SHAPE && !signal.isSetting())) {
            parts.add(new Part(signal, word, text, nesting == 0 ? place : -1));
        }
    }
}
