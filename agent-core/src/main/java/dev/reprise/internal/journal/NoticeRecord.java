package dev.reprise.internal.journal;

import dev.reprise.internal.state.replica.Notice;
import java.util.Objects;

/**
 * Something that the agent found out about a law, short of an error.
 *
 * @param name the path or the static field concerned
 */
public record NoticeRecord(int task, Notice notice, long timeNanos, long job, String name) {
    public static NoticeRecord read(RecordReader in, RunHeader run) {
        return new NoticeRecord(
                Objects.checkIndex(in.subject(), run.tasks().size()),
                in.oneOf(Notice.values()),
                in.word(),
                in.word(),
                in.text());
    }
}
