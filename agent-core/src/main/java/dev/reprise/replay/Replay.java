package dev.reprise.replay;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.internal.reading.JournalReader;
import dev.reprise.internal.replay.Findings;
import dev.reprise.internal.replay.Replayer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * Runs each law again on a journal's inputs, and the production recovery code on its observations. That finds an output
 * that both replicas got wrong, and shows what a changed law would have done. It needs no JVM flag, changes nothing on
 * disk, and runs on the calling thread. Not thread-safe.
 */
public final class Replay {
    private final Path journal;
    private final Map<String, Supplier<? extends ControlLaw>> laws = new HashMap<>();
    private ClassLoader loader =
            Objects.requireNonNullElse(Thread.currentThread().getContextClassLoader(), Replay.class.getClassLoader());

    /**
     * A place where replay and the journal differ.
     *
     * @param task its name; empty for a diagnosis
     * @param job its number; -1 for a diagnosis
     * @param signal the first that differs; empty for a decision, or for state that no snapshot shows
     * @param description what differs and by how much
     */
    public record Divergence(int run, String task, long job, String signal, String description) {
        @Override
        public String toString() {
            return "run " + run + (task.isEmpty() ? "" : ", " + task + " job " + job) + ": " + description;
        }
    }

    /**
     * What a replay found.
     *
     * @param jobs how many were replayed
     * @param skippedJobs how many were not, because they lie between a gap and the next snapshot
     * @param decisions how many recoveries and diagnoses were made again
     * @param divergences how many jobs and decisions came out otherwise
     * @param gaps in how many places records are missing
     * @param damagedRecords how many records cannot be read
     * @param first the first divergences
     * @param notes how today's code, initial state and JVM differ from the recorded ones
     */
    public record Result(
            long jobs,
            long skippedJobs,
            long decisions,
            long divergences,
            long gaps,
            long damagedRecords,
            List<Divergence> first,
            List<String> notes) {}

    private Replay(Path journal) {
        this.journal = journal;
    }

    /** For the journal in this directory, or one run or segment of it. */
    public static Replay of(Path journal) {
        return new Replay(requireNonNull(journal, "journal"));
    }

    /** Sets where the recorded classes are found. The default is the thread's context class loader. */
    public Replay classLoader(ClassLoader classLoader) {
        loader = requireNonNull(classLoader, "classLoader");
        return this;
    }

    /** Makes a task's law with this factory, and not with the recorded class's constructor without arguments. */
    public Replay law(String task, Supplier<? extends ControlLaw> factory) {
        laws.put(task, requireNonNull(factory, "factory"));
        return this;
    }

    /**
     * Replays the whole journal.
     *
     * @throws IllegalArgumentException if there is no journal, or a law cannot be made
     */
    public Result run() {
        Set<String> unused = new TreeSet<>(laws.keySet());
        Replayer replayer = new Replayer(
                task -> {
                    unused.remove(task.name());
                    return laws.containsKey(task.name()) ? laws.get(task.name()) : Replayer.recordedClass(task, loader);
                },
                -1);
        JournalReader.read(journal, 0, replayer);
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException(journal + " has no task named " + String.join(" or ", unused));
        }
        Findings found = replayer.findings();
        List<Divergence> first = found.first.stream()
                .map(each -> new Divergence(each.run(), each.task(), each.job(), each.signal(), each.description()))
                .toList();
        return new Result(
                found.jobs,
                found.skippedJobs,
                found.decisions,
                found.divergences(),
                found.gaps,
                found.damagedRecords,
                first,
                List.copyOf(found.notes));
    }
}
