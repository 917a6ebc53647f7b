package dev.reprise.internal.journal;

import dev.reprise.Task;
import java.util.List;

/**
 * What a journal says of one of a task's links.
 *
 * @param producer its place among the run's tasks
 */
public record LinkHeader(int producer, long maxAgeNanos) {
    /** Of a task whose producers are all among these. */
    public static List<LinkHeader> allOf(Task<?> consumer, List<Task<?>> tasks) {
        return consumer.links().stream()
                .map(link -> new LinkHeader(
                        tasks.stream()
                                .map(Task::name)
                                .toList()
                                .indexOf(link.producer().name()),
                        link.maxAge().toNanos()))
                .toList();
    }

    void write(RecordWriter out) {
        out.put(producer).put(maxAgeNanos);
    }

    static LinkHeader read(RecordReader in, int tasks) {
        return new LinkHeader(in.index(tasks), in.word());
    }
}
