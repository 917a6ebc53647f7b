package dev.reprise.replay;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.OutputDifference;
import dev.reprise.internal.replay.ReplayFindings;
import dev.reprise.internal.replay.Replayer;
import dev.reprise.internal.replay.Tolerance;
import dev.reprise.internal.replay.Versions;
import dev.reprise.internal.replay.reading.JournalReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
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
    private final Map<String, List<Supplier<? extends ControlLaw>>> laws = new HashMap<>();
    private final List<ClassLoader> loaders = new ArrayList<>();
    private double tolerance;

    /** A place where replay and the journal differ. Its {@code toString} is one line. Only Reprise implements it. */
    public interface Divergence {
        /** The run's number in the journal. */
        int run();

        /** The task's name; empty for a diagnosis. */
        Optional<String> task();

        /** The job's number; empty for a diagnosis. */
        OptionalLong job();

        /** The first signal that differs; empty for a decision, or for state that no snapshot shows. */
        Optional<String> signal();

        /** What differs, and by how much. */
        String description();
    }

    /** What a replay found. Immutable, so any thread may use it. Only Reprise implements it. */
    public interface Result {
        /** How many jobs were replayed. */
        long jobs();

        /** How many were not, because they lie between a gap and the next snapshot. */
        long skippedJobs();

        /** How many of the replayed jobs differ, but by no more than the {@linkplain Replay#tolerance tolerance}. They are no divergences. */
        long toleratedJobs();

        /** How many recoveries and diagnoses were made again. */
        long decisions();

        /** How many jobs and decisions came out otherwise. */
        long divergences();

        /** In how many places records are missing. */
        long gaps();

        /** How many records cannot be read. */
        long damagedRecords();

        /** The first divergences. */
        List<Divergence> first();

        /** By the number of each run: every output of each task that has diverged there, with how far. */
        Map<Integer, List<OutputDifference>> differences();

        /** How today's code, initial state and JVM differ from the recorded ones. */
        List<String> notes();
    }

    private record Found(
            long jobs,
            long skippedJobs,
            long toleratedJobs,
            long decisions,
            long divergences,
            long gaps,
            long damagedRecords,
            List<Divergence> first,
            Map<Integer, List<OutputDifference>> differences,
            List<String> notes)
            implements Result {}

    private record Place(int run, Optional<String> task, OptionalLong job, Optional<String> signal, String description)
            implements Divergence {
        static Divergence of(ReplayFindings.Difference found) {
            return new Place(
                    found.run(),
                    Optional.of(found.task()).filter(name -> !name.isEmpty()),
                    found.job() < 0 ? OptionalLong.empty() : OptionalLong.of(found.job()),
                    Optional.of(found.signal()).filter(name -> !name.isEmpty()),
                    found.description());
        }

        @Override
        public String toString() {
            return "run " + run
                    + task.map(name -> ", " + name + " job " + job.orElse(-1)).orElse("") + ": " + description;
        }
    }

    private Replay(Path journal) {
        this.journal = journal;
    }

    /** For the journal in this directory, or one run or segment of it. */
    public static Replay of(Path journal) {
        return new Replay(requireNonNull(journal, "journal"));
    }

    /** Sets where the recorded classes are found. The default is the thread's context class loader. Call it for each version that the journal has: a run is replayed with the one that recorded it, or else the nearest. */
    public Replay classLoader(ClassLoader classLoader) {
        loaders.add(requireNonNull(classLoader, "classLoader"));
        return this;
    }

    /** Makes a task's law with this factory, and not with the recorded class's constructor without arguments. Likewise, call it for each version. */
    public Replay law(String task, Supplier<? extends ControlLaw> factory) {
        laws.computeIfAbsent(task, name -> new ArrayList<>()).add(requireNonNull(factory, "factory"));
        return this;
    }

    /**
     * Lets each float and double differ from the recorded one by this fraction of the signal's recent size. The default is 0, for equal
     * bits; {@code 1e-9} suits a journal from another architecture, whose {@code Math} functions differ in the last place. Differences
     * cannot accumulate: at each snapshot the state is held to the same bound, and then replaced by the recorded one.
     *
     * @throws IllegalArgumentException unless it is at least 0 and less than 1
     */
    public Replay tolerance(double fraction) {
        tolerance = Tolerance.check(fraction);
        return this;
    }

    /**
     * Replays the whole journal.
     *
     * @throws IllegalArgumentException if there is no journal, or a law cannot be made
     */
    public Result run() {
        ClassLoader usual = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Replay.class.getClassLoader());
        Set<String> unused = new TreeSet<>(laws.keySet());
        Replayer replayer = new Replayer(
                task -> {
                    unused.remove(task.name());
                    return laws.containsKey(task.name())
                            ? new Versions(laws.get(task.name()))
                            : Versions.ofRecordedClass(task, loaders.isEmpty() ? List.of(usual) : loaders);
                },
                -1,
                tolerance);
        JournalReader.read(journal, 0, replayer);
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException(journal + " has no task named " + String.join(" or ", unused));
        }
        ReplayFindings found = replayer.findings();
        return new Found(
                found.jobs,
                found.skippedJobs,
                found.toleratedJobs,
                found.decisions,
                found.divergences(),
                found.gaps,
                found.damagedRecords,
                found.first.stream().map(Place::of).toList(),
                Collections.unmodifiableMap(found.differences()),
                List.copyOf(found.notes));
    }
}
