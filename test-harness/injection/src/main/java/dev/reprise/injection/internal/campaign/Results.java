package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.model.Interval;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A campaign's results, and how they read. They hold no timing, so merged shards give the same bytes. */
public record Results(List<Cell> cells, List<Tally> tallies, String classPath, long seed, int shard, int shards) {
    /** The settings that all cells have, without the minor ones that are at their defaults. */
    public String shared() {
        return Arrays.stream(Key.values())
                .filter(key -> !varies(key)
                        && !value(key).isEmpty()
                        && (key.compareTo(Key.ACTIVATION) <= 0
                                || key == Key.CORES
                                || key == Key.PROTECTION
                                || !value(key).equals(key.usual)))
                .map(key -> Names.of(key) + ' ' + value(key))
                .collect(Collectors.joining(
                        ", ", "", ", seed " + seed + (shards == 1 ? "" : ", shard " + shard + '/' + shards)))
                .replaceFirst("^, ", "");
    }

    public TextTable table() {
        List<Key> swept = swept();
        TextTable table = new TextTable(Stream.concat(
                        swept.stream().map(Names::of),
                        Stream.of(
                                "trials",
                                "wrong output",
                                "95% interval",
                                "fail-safe",
                                "hangs",
                                "recovered",
                                "no effect",
                                "wrong jobs/trial",
                                "detected in",
                                "wrongly quarantined"))
                .toList());
        for (int i = 0; i < cells.size(); i++) {
            Tally tally = tallies.get(i);
            Interval interval = tally.interval(TrialOutcome.WRONG_OUTPUT);
            List<Object> row =
                    new ArrayList<>(swept.stream().map(cells.get(i)::get).toList());
            row.addAll(List.of(
                    tally.trials(),
                    tally.count(TrialOutcome.WRONG_OUTPUT),
                    (interval.low() == 0 ? "< " : Numbers.figures(100 * interval.low(), 3) + " to ")
                            + Numbers.figures(100 * interval.high(), 3)
                            + '%',
                    tally.count(TrialOutcome.FAIL_SAFE),
                    tally.count(Tally.Count.HANGS),
                    tally.count(TrialOutcome.RECOVERED),
                    tally.count(TrialOutcome.NO_EFFECT),
                    Numbers.figures(tally.wrongJobsEachTrial(), 3),
                    tally.detectionNanos(0.5).stream()
                            .mapToObj(Durations::format)
                            .findFirst()
                            .orElse("-"),
                    tally.count(Tally.Count.HEALTHY_CORES_QUARANTINED)));
            table.row(row);
        }
        return table;
    }

    /** How to run a trial with a wrong output alone, from a protected cell if one has any. */
    public Optional<String> rerun() {
        return IntStream.range(0, cells.size())
                .filter(i -> !tallies.get(i).examples(TrialOutcome.WRONG_OUTPUT).isEmpty())
                .boxed()
                .min(Comparator.comparing(i -> cells.get(i).get(Key.PROTECTION).equals("none")))
                .map(this::rerun);
    }

    private String rerun(int cell) {
        return Stream.of(
                        "To see a wrong output get through: reprise inject",
                        cells.get(cell).flags(),
                        classPath.isEmpty() ? "" : Cell.flag("classpath", classPath),
                        "--seed " + seed,
                        "--trial "
                                + tallies.get(cell)
                                        .examples(TrialOutcome.WRONG_OUTPUT)
                                        .get(0))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    /** The keys that tell the cells apart; with one cell, its protection. */
    public List<Key> swept() {
        List<Key> keys = Arrays.stream(Key.values()).filter(this::varies).toList();
        return keys.isEmpty() ? List.of(Key.PROTECTION) : keys;
    }

    private boolean varies(Key key) {
        return cells.stream()
                        .map(cell -> cell.get(key))
                        .filter(value -> !value.isEmpty() || key.takesList() || key == Key.INPUTS)
                        .distinct()
                        .count()
                > 1;
    }

    private String value(Key key) {
        return cells.stream()
                .map(cell -> cell.get(key))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
    }
}
