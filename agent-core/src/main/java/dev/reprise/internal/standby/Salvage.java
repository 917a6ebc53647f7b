package dev.reprise.internal.standby;

import dev.reprise.internal.job.SensedInputs;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.standby.os.StoredWords;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a new state file takes over from one that cannot be used as it is: all of a file of format 1; what has been mapped from another version of the laws; and from another application's, which of its
 * tasks were paused.
 */
final class Salvage {
    // The rest of a task's head in version 1.
    private static final int TIME = Timestamp.WORDS;
    private static final int NEXT_JOB = TIME + 1;
    private static final int KEPT_AT = TIME + 2;

    /** By the part that each goes into. */
    private final Map<Integer, Slots.Entry> entries = new HashMap<>();

    private final Map<Integer, Long> beats = new HashMap<>();
    private final Set<Integer> unreadable = new HashSet<>();

    /** Why some tasks have none, by their places. */
    final Map<Integer, String> obstacles = new HashMap<>();

    void pause(int task) {
        startAnew(task, true, 0);
    }

    void startAnew(int task, boolean paused, long nextJob) {
        put(
                StateFile.TaskParts.firstOf(task) + StateFile.TaskParts.FIRST_CONDITION,
                new Slots.Entry(
                        new long[Slots.HEAD], new long[0], TaskCondition.initial(paused, nextJob), new long[0]));
    }

    void put(int part, Slots.@Nullable Entry entry) {
        if (entry != null) {
            entries.put(part, entry);
        }
    }

    /**
     * Takes a part of another version's file, with its beat. If it cannot be read or mapped, nor can the new one be read.
     *
     * @return why not, or null
     */
    @Nullable
    Throwable take(int part, Slots from, Supplier<Slots.@Nullable Entry> entry) {
        beats.put(part, from.beat());
        try {
            put(part, entry.get());
            return null;
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            unreadable.add(part);
            return e;
        }
    }

    void takePauses(StoredWords file, FileHeader header, List<String> tasks) {
        for (int task = 0; task < tasks.size(); task++) {
            int first = StateFile.TaskParts.firstOf(header.signature().placeOf(tasks.get(task)))
                    + StateFile.TaskParts.FIRST_CONDITION;
            long[] condition = first < 0
                    ? null
                    : TaskRecord.latest(readable(file, header, first), readable(file, header, first + 1));
            if (condition != null && TaskCondition.isPaused(condition)) {
                pause(task);
            }
        }
    }

    void takeVersionOne(StoredWords file, FileHeader header) {
        Optional.ofNullable(readable(file, header, 0)).ifPresent(cores -> entries.put(0, cores));
        for (int task = 0; task < header.capacities().size() - 1; task++) {
            try {
                Slots.Entry entry = header.entry(file, 1 + task);
                if (entry != null) {
                    upgrade(entry, StateFile.TaskParts.firstOf(task));
                }
            } catch (IllegalArgumentException e) {
                obstacles.put(task, String.valueOf(e.getMessage()));
            }
        }
    }

    void makeRoom(FileSizes sizes) {
        entries.forEach((part, entry) -> sizes.need(part, entry.words()));
    }

    void writeInto(StateFile file) {
        List<Slots> parts = file.parts();
        entries.forEach((part, entry) -> parts.get(part).write(entry));
        beats.forEach((part, beat) -> parts.get(part).beat(beat));
        unreadable.forEach(part -> parts.get(part).refuse());
    }

    /** Version 1 has the last job's inputs as its tail: their time, the plain ones, and an image of the others. */
    private void upgrade(Slots.Entry entry, int first) {
        long[] head = entry.head();
        long job = head[NEXT_JOB] - 1;
        entries.put(
                first,
                new Slots.Entry(head, entry.definitions(), entry.body(), new long[] {job, head[KEPT_AT], 0, job, 0}));
        if (entry.tail().length > 0) {
            RecordReader in = RecordReader.of(entry.tail());
            long sensed = in.word() == head[KEPT_AT] ? job : job + 1;
            entries.put(
                    first + 1,
                    new Slots.Entry(
                            head,
                            entry.definitions(),
                            new long[0],
                            SensedInputs.of(sensed, in.sized(), Image.of(new Dictionary(), 0, in.sized()))
                                    .words()));
        }
    }

    private static Slots.@Nullable Entry readable(StoredWords file, FileHeader header, int part) {
        try {
            return header.entry(file, part);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
