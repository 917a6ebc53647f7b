package dev.reprise.internal.replay;

import dev.reprise.OutputDifference;
import dev.reprise.internal.state.migration.OutputDifferences;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a replay has found so far. Only the first few of each kind of detail are kept. */
public final class ReplayFindings {
    private static final int MOST_KEPT = 20;

    /** A place where replay and the journal differ. The signal is empty for a decision, or for state that has no name yet. */
    public record Difference(int run, String task, long job, String signal, String description) {}

    public final List<Difference> first = new ArrayList<>();
    public final Set<String> notes = new LinkedHashSet<>();

    /** What was asked about one job, in lines. */
    public final List<String> inspection = new ArrayList<>();

    public long jobs;
    public long skippedJobs;
    /** Those that differ, but by no more than the tolerance. */
    public long toleratedJobs;
    /** As a fraction of its signal's size. */
    public double largestTolerated;

    public long decisions;
    public long outputDivergences;
    public long stateDivergences;
    public long decisionDivergences;
    public long gaps;
    public long lostRecords;
    public long damagedRecords;
    private int starts;

    /** By run and task, since each run numbers its own jobs. */
    private final Map<Integer, Map<String, OutputDifferences>> differences = new TreeMap<>();

    public long divergences() {
        return outputDivergences + stateDivergences + decisionDivergences;
    }

    /** By run: every output of each task that has diverged. */
    public Map<Integer, List<OutputDifference>> differences() {
        Map<Integer, List<OutputDifference>> byRun = new TreeMap<>();
        differences.forEach((run, tasks) -> byRun.put(
                run,
                tasks.values().stream().flatMap(task -> task.list().stream()).toList()));
        return byRun;
    }

    OutputDifferences differencesOf(int run, String task) {
        return differences
                .computeIfAbsent(run, key -> new LinkedHashMap<>())
                .computeIfAbsent(task, OutputDifferences::new);
    }

    /** Returns its place in {@link #first}, or -1. */
    int add(Difference difference) {
        return first.size() < MOST_KEPT && first.add(difference) ? first.size() - 1 : -1;
    }

    /** @param was null for a signal that is new */
    void noteStart(String task, String signal, String is, @Nullable String was) {
        if (starts++ < 4 * MOST_KEPT) {
            note("Task " + task + ": `" + signal + "` starts as " + is + " today"
                    + (was == null ? ", and is new." : ", and started as " + was + '.'));
        }
    }

    void note(String note) {
        if (notes.size() < 5 * MOST_KEPT) {
            notes.add(note);
        }
    }
}
