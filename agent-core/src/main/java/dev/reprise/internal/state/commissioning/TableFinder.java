package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.code.ArrayUses;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.replica.Replica;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the large parts of a new instance that no job of commissioning changes, and which of them no job can. */
final class TableFinder {
    /** 32 KiB. A smaller part costs a job a few microseconds, and as state it has no time in which a change goes unseen. */
    static final int LEAST_WORDS = 4096;

    private final Graph graph;
    private final Snapshot first;
    private final Records before;
    private final BitSet changed = new BitSet();

    /** For each record, those that refer to it. */
    private final List<List<Integer>> holders;

    private TableFinder(Graph graph) {
        this.graph = graph;
        first = graph.snapshot();
        before = Records.of(first.image);
        holders = Stream.<List<Integer>>generate(() -> new ArrayList<>(1))
                .limit(before.count())
                .toList();
        for (int record = 0; record < before.count(); record++) {
            for (int target : targetsOf(record).toArray()) {
                holders.get(target).add(record);
            }
            changed.set(record, before.parent(record) < 0);
        }
    }

    /** Returns the survey's layout, with them as its tables. */
    static Layout find(Survey survey, ControlLaw law, Runnable beat) {
        Replica replica = new Replica(survey.mapping(), law, -1);
        if (!replica.graph().capture() || replica.image().length < LEAST_WORDS) {
            return survey.mapping().layout();
        }
        TableFinder finder = new TableFinder(replica.graph());
        for (int job = 0; job < survey.jobs.size(); job++) {
            beat.run();
            replica.run(survey.jobs.get(job));
            if (replica.captureWreckage()) {
                finder.compare();
            }
            if (!survey.sound.get(job)) {
                replica.graph().loading().restore(finder.first, false);
            }
        }
        Layout layout = survey.mapping().layout();
        List<String> tables = finder.paths(layout.signalReferences());
        replica.graph().current().copyFrom(finder.first);
        Paths paths = new Paths(finder.before);
        return layout.withTables(tables)
                .withReadOnly(tables.stream()
                        .filter(path -> finder.isReadOnly(paths.find(path)))
                        .collect(Collectors.toSet()));
    }

    /** Whether all that a record leads to is immutable, or an array that only code which reads it can get at. */
    private boolean isReadOnly(int root) {
        BitSet members = new BitSet();
        members.set(root);
        Map<Field, Boolean> onlyRead = new HashMap<>();
        return spread(members, record -> targetsOf(record).filter(target -> target > 0)).stream()
                .allMatch(record -> {
                    int outermost = record;
                    int dimensions = 1;
                    for (;
                            holders.get(outermost).size() == 1
                                    && graph.object(first, before.parent(outermost)) instanceof Object[];
                            dimensions++) {
                        outermost = before.parent(outermost);
                    }
                    Field field = holders.get(outermost).size() == 1 ? graph.fieldOf(before, outermost) : null;
                    return graph.isImmutable(first, record)
                            || (graph.object(first, record).getClass().isArray()
                                    && field != null
                                    && field.getType().getName().startsWith("[".repeat(dimensions))
                                    && onlyRead.computeIfAbsent(field, ArrayUses::areOnlyReads));
                });
    }

    private IntStream targetsOf(int record) {
        return IntStream.range(0, before.references(record))
                .map(i -> before.target(record, i))
                .filter(target -> target >= 0);
    }

    private void compare() {
        Snapshot now = graph.current();
        Records after = Records.of(now.image);
        int[] places = new int
                [1 + IntStream.range(0, now.count()).map(now::handle).max().orElse(0)];
        IntStream.range(0, now.count()).forEach(record -> places[now.handle(record)] = record);
        for (int record = changed.nextClearBit(1); record < before.count(); record = changed.nextClearBit(record + 1)) {
            // An object that the state has dropped may come back, as it was.
            int place = first.handle(record) < places.length ? places[first.handle(record)] : 0;
            if (place > 0 && !isSame(record, after, place)) {
                changed.set(record);
            }
        }
    }

    private boolean isSame(int record, Records after, int place) {
        long[] was = Arrays.copyOfRange(before.words(), before.start(record), before.end(record));
        if (was.length != after.end(place) - after.start(place) || before.tail(record) != after.tail(place)) {
            return false;
        }
        for (int i = 0; i < before.references(record); i++) {
            int old = before.target(record, i);
            int present = after.target(place, i);
            if (old < 0
                    ? present >= 0
                    : present < 0 || first.handle(old) != graph.current().handle(present)) {
                return false;
            }
            was[before.referenceWord(record, i) - before.start(record)] = present + 1L;
        }
        return Arrays.equals(was, 0, was.length, after.words(), after.start(place), after.end(place));
    }

    private List<String> paths(int[] signalReferences) {
        BitSet signals = new BitSet();
        IntStream.of(signalReferences)
                .map(reference -> before.target(0, reference))
                .filter(record -> record > 0)
                .forEach(signals::set);
        changed.or(spread(signals, record -> targetsOf(record).filter(target -> target > 0)));
        // What leads to something that changes is no constant either.
        spread(changed, record -> holders.get(record).stream().mapToInt(holder -> holder));
        long[] sizes = before.subtreeWords();
        Paths paths = new Paths(before);
        return IntStream.range(1, before.count())
                .filter(record ->
                        !changed.get(record) && changed.get(before.parent(record)) && sizes[record] >= LEAST_WORDS)
                .filter(record -> !before.type(record).isValue()
                        && paths.find(paths.ofRecord(record).toString()) == record)
                .mapToObj(record -> paths.ofRecord(record).toString())
                .toList();
    }

    private static BitSet spread(BitSet records, IntFunction<IntStream> neighbours) {
        Deque<Integer> pending = records.stream().boxed().collect(Collectors.toCollection(ArrayDeque::new));
        while (!pending.isEmpty()) {
            neighbours
                    .apply(pending.remove())
                    .filter(next -> !records.get(next))
                    .forEach(next -> {
                        records.set(next);
                        pending.add(next);
                    });
        }
        return records;
    }
}
