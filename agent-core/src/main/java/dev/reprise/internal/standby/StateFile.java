package dev.reprise.internal.standby;

import dev.reprise.internal.standby.os.MappedWords;
import dev.reprise.internal.standby.os.SharedWords;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The mapped file in which the active process leaves what a successor needs: a {@link FileHeader}, and then {@link Slots} for the cores and for
 * each task.
 */
record StateFile(SharedWords words, FileHeader header, Slots cores, List<TaskParts> tasks) {
    /** One buffer holds no more. */
    private static final int MOST_WORDS = Integer.MAX_VALUE / Long.BYTES - MappedWords.END_WORDS;

    /** One task's. Its condition has one part for the task's thread, and one for all others. */
    record TaskParts(Slots state, Slots inputs, Slots ownCondition, Slots sharedCondition) {
        static final int COUNT = 4;
        static final int FIRST_CONDITION = 2;

        /** The place in the file of a task's first part. */
        static int firstOf(int task) {
            return 1 + COUNT * task;
        }
    }

    /** Gives a file its words. */
    interface Maker {
        SharedWords make(int words) throws IOException;
    }

    static StateFile of(SharedWords words, FileHeader header) {
        List<Slots> parts = IntStream.range(0, header.capacities().size())
                .mapToObj(part -> new Slots(
                        words, (int) header.startOf(part), header.capacities().get(part)))
                .toList();
        return new StateFile(
                words,
                header,
                parts.get(0),
                IntStream.iterate(1, first -> first < parts.size(), first -> first + TaskParts.COUNT)
                        .mapToObj(first -> new TaskParts(
                                parts.get(first), parts.get(first + 1), parts.get(first + 2), parts.get(first + 3)))
                        .toList());
    }

    static StateFile create(
            Maker maker, PairSignature signature, List<Integer> capacities, Lineage lineage, long[] application)
            throws IOException {
        long[] start = FileHeader.write(signature, capacities, lineage, application);
        FileHeader header =
                new FileHeader(FileHeader.VERSION, signature, capacities, lineage, application, start.length);
        long size = header.startOf(capacities.size());
        if (size > MOST_WORDS) {
            throw new IOException("the tasks' states and inputs need more than the 2 GiB that it can hold");
        }
        SharedWords words = maker.make((int) size);
        words.put(0, start, start.length);
        return of(words, header);
    }

    /** In the file's order. */
    List<Slots> parts() {
        return Stream.concat(
                        Stream.of(cores),
                        tasks.stream()
                                .flatMap(task ->
                                        Stream.of(task.state, task.inputs, task.ownCondition, task.sharedCondition)))
                .toList();
    }
}
