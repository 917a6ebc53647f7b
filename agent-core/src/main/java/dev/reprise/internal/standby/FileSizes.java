package dev.reprise.internal.standby;

import dev.reprise.Task;
import dev.reprise.internal.job.InputHistory;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.replica.Mapping;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides how large each part of a new state file is. All its blocks are reserved, so a part gets room for its task's state-limit only as far as
 * that is cheap. One that is outgrown has the file made again.
 */
final class FileSizes {
    /** What all parts together may take beyond their needs. */
    private static final long SPARE_BYTES = 16 << 20;

    /** For the types, and whatever else is small. */
    private static final int SMALL_WORDS = 4096;

    private static final int CORES_WORDS = 64 + CorePool.MOST * (1 + Core.WORDS);
    private static final int CONDITION_WORDS = Slots.FIXED + TaskCondition.WORDS;

    /** For each part, what it needs as far as is known, and what it could. */
    private final long[] usual;

    private final long[] ample;

    FileSizes(List<Task<?>> tasks, List<CommissionedLaw> commissions) {
        usual = new long[StateFile.TaskParts.firstOf(tasks.size())];
        Arrays.fill(usual, CONDITION_WORDS);
        usual[0] = CORES_WORDS;
        ample = usual.clone();
        for (int task = 0; task < tasks.size(); task++) {
            Mapping mapping = commissions.get(task).mapping();
            long limit = tasks.get(task).stateLimit() / Long.BYTES;
            long tables = commissions.get(task).facts().initial().constants().stream()
                    .distinct()
                    .mapToLong(table -> table.content.length)
                    .sum();
            boolean objects =
                    mapping.inputs().hasObjects() || !mapping.inputs().events().isEmpty();
            int state = StateFile.TaskParts.firstOf(task);
            usual[state] =
                    2L * mapping.layout().room.words() + mapping.layout().room.objects() + tables + SMALL_WORDS;
            ample[state] = 2 * limit + tables + SMALL_WORDS;
            usual[state + 1] =
                    2L * InputHistory.usualWords(mapping, commissions.get(task).shared())
                            + (objects ? SMALL_WORDS : Slots.FIXED);
            ample[state + 1] = mapping.inputs().hasObjects() ? limit + SMALL_WORDS : 0;
        }
    }

    /** A part is to hold an entry of this size. */
    void need(int part, long words) {
        usual[part] = words > usual[part] ? Math.min(2 * words, Integer.MAX_VALUE) : usual[part];
    }

    List<Integer> capacities(long freeBytes) {
        long growing = IntStream.range(0, usual.length)
                .filter(part -> ample[part] > usual[part])
                .count();
        long share = Math.min(SPARE_BYTES, freeBytes / 4) / Long.BYTES / 2 / Math.max(1, growing);
        return IntStream.range(0, usual.length)
                .mapToObj(part -> (int) Math.max(usual[part], Math.min(ample[part], share)))
                .toList();
    }
}
