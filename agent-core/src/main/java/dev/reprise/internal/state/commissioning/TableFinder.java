package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.replica.Replica;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the large parts of a new instance that no job of commissioning changes. */
final class TableFinder {
    /** 32 KiB. A smaller part costs a job a few microseconds, and as state it has no time in which a change goes unseen. */
    static final int LEAST_WORDS = 4096;

    private final Graph graph;
    private final Snapshot first;
    private final Records before;
    private final BitSet changed = new BitSet();

    private TableFinder(Graph graph) {
        this.graph = graph;
        first = graph.snapshot();
        before = Records.of(first.image);
    }

    /** Returns their paths. */
    static List<String> find(Survey survey, ControlLaw law, Runnable beat) {
        Replica replica = new Replica(survey.mapping(), law, -1);
        if (!replica.graph().capture() || replica.image().length < LEAST_WORDS) {
            return List.of();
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
        return finder.paths(survey.mapping().layout().signalReferences());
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
        List<List<Integer>> holders = Stream.<List<Integer>>generate(() -> new ArrayList<>(1))
                .limit(before.count())
                .toList();
        for (int record = 0; record < before.count(); record++) {
            for (int i = 0; i < before.references(record); i++) {
                if (before.target(record, i) >= 0) {
                    holders.get(before.target(record, i)).add(record);
                }
            }
            changed.set(record, changed.get(record) || before.parent(record) < 0);
        }
        changed.or(spread(
                signals,
                record -> IntStream.range(0, before.references(record))
                        .map(i -> before.target(record, i))
                        .filter(target -> target > 0)));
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
