package dev.reprise.internal.standby;

import dev.reprise.internal.job.InputHistory;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.standby.os.StoredWords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a new state file takes over from one that cannot be used as it is: all of a file of version 1, and from another application's, which of its
 * tasks were paused.
 */
final class Salvage {
    // The rest of a task's head in version 1.
    private static final int TIME = Timestamp.WORDS;
    private static final int NEXT_JOB = TIME + 1;
    private static final int KEPT_AT = TIME + 2;

    /** By the part that each goes into. */
    private final Map<Integer, Slots.Entry> entries = new HashMap<>();

    /** Why some tasks have none, by their places. */
    final Map<Integer, String> obstacles = new HashMap<>();

    void pause(int task) {
        entries.put(
                StateFile.TaskParts.firstOf(task) + StateFile.TaskParts.FIRST_CONDITION,
                new Slots.Entry(new long[Slots.HEAD], new long[0], TaskCondition.initial(true, 0), new long[0]));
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
                            head, entry.definitions(), new long[0], InputHistory.of(sensed, in.sized(), in.sized())));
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
