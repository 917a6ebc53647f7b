package dev.reprise.cli.check;

import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Table;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import dev.reprise.internal.state.replica.Replica;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A law's state, as its image holds it.
 *
 * @param bytes with the inputs and outputs, and without the constants
 * @param paths the law's own fields other than signals, the largest first
 * @param constants the tables that no job copies, the largest first
 */
record StateSummary(long bytes, int objects, List<Entry> paths, List<Entry> constants) {
    /** @param bytes of all that is first reached through the path */
    record Entry(String path, String type, long bytes) {}

    static StateSummary of(Image image, CommissionedLaw commission, Set<String> signals) {
        Records records = Records.of(image);
        long[] words = records.subtreeWords();
        Type law = records.type(0);
        List<Entry> paths = new ArrayList<>();
        for (Signal field : law.primitives) {
            paths.add(new Entry(field.name(), Names.of(field.kind()), Long.BYTES));
        }
        for (int i = 0; i < law.references.size(); i++) {
            int target = records.target(0, i);
            boolean owns = target > 0 && records.parentWord(target) == records.referenceWord(0, i);
            paths.add(new Entry(
                    law.references.get(i),
                    target < 0 ? "null" : describe(records, target),
                    Long.BYTES * (1 + (owns ? words[target] : 0))));
        }
        List<Entry> constants = largestFirst(Stream.concat(
                tables(commission).map(table -> new Entry(table.name(), "constant", (long) Long.BYTES * table.words())),
                commission.shared().constants().stream()
                        .filter(constant -> constant.words() > 1)
                        .map(constant -> new Entry(constant.name, "constant", (long) Long.BYTES * constant.words()))));
        constants.forEach(table -> paths.removeIf(entry -> entry.path().equals(table.path())));
        return new StateSummary(
                (long) Long.BYTES * image.length,
                records.count(),
                largestFirst(paths.stream().filter(entry -> !signals.contains(entry.path()))),
                constants);
    }

    /** Those of a new instance. */
    private static Stream<Table> tables(CommissionedLaw commission) {
        Graph graph = new Replica(commission.mapping(), commission.factory().get(), -1).graph();
        graph.capture();
        return IntStream.range(0, graph.tables().size()).mapToObj(graph.tables()::get);
    }

    private static String describe(Records records, int record) {
        Type type = records.type(record);
        boolean counted = type.form == Type.Form.ELEMENTS || type.form == Type.Form.ENTRIES;
        String name = record == 0 ? "the law itself" : asInSource(type.name);
        return counted ? name + " of " + Tail.rows(records.tail(record)) : name;
    }

    /** An image names an array as the JVM does: {@code [[D}. */
    private static String asInSource(String name) {
        if (!name.startsWith("[")) {
            return name;
        }
        int depth = name.lastIndexOf('[') + 1;
        return name.endsWith(";")
                ? name.substring(depth + 1, name.length() - 1) + "[]".repeat(depth)
                : ClassDesc.ofDescriptor(name).displayName();
    }

    private static List<Entry> largestFirst(Stream<Entry> entries) {
        return entries.sorted(Comparator.comparingLong(Entry::bytes).reversed().thenComparing(Entry::path))
                .toList();
    }
}
