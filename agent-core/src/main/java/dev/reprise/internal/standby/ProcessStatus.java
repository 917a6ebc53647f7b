package dev.reprise.internal.standby;

import dev.reprise.Health;
import dev.reprise.OutputDifference;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.standby.os.Postings;
import dev.reprise.internal.state.migration.OutputDifferences;
import dev.reprise.internal.state.migration.PathChange;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one process of a pair tells the others, and an operator.
 *
 * @param scope as {@link OperatingSystem#scope}
 * @param tasks their names
 * @param shadowTrouble what went wrong last in the shadow, or empty
 * @param answered the last request that it has answered; and {@code refusal} why it has not done that, or empty
 */
public record ProcessStatus(
        long identity,
        long scope,
        String version,
        Health.Role role,
        boolean previous,
        boolean takenBack,
        List<String> tasks,
        List<Health.Change> changes,
        long shadowJobs,
        long shadowFailures,
        String shadowTrouble,
        List<OutputDifference> differences,
        long answered,
        String refusal)
        implements Health.ProcessHealth {
    private static final String PREFIX = "process-";
    private static final int FORMAT = 1;

    /** One path's fate. */
    record Change(String task, String path, Health.Fate fate, String description) implements Health.Change {
        static Health.Change of(String task, PathChange change) {
            return new Change(task, change.path(), change.fate(), change.description());
        }

        @Override
        public String toString() {
            return "task " + task + (path.isEmpty() ? "" : ", `" + path + '`') + ": " + description;
        }
    }

    @Override
    public long pid() {
        return identity >>> 32;
    }

    static String nameOf(long identity) {
        return PREFIX + (identity >>> 32) + '-' + Integer.toHexString((int) identity);
    }

    /** Those that can be read, also of processes that have ended. */
    static List<ProcessStatus> allIn(Postings postings) {
        return postings.names().stream()
                .filter(name -> name.startsWith(PREFIX))
                .flatMap(name -> Stream.ofNullable(read(postings.read(name))))
                .toList();
    }

    static @Nullable ProcessStatus read(long @Nullable [] words) {
        if (words == null || words[0] != FORMAT || Seal.of(words, words.length - 1) != words[words.length - 1]) {
            return null;
        }
        RecordReader in = new RecordReader().wrap(words, words.length);
        return new ProcessStatus(
                in.word(),
                in.word(),
                in.text(),
                in.oneOf(Health.Role.values()),
                in.word() != 0,
                in.word() != 0,
                in.texts(),
                Stream.<Health.Change>generate(
                                () -> new Change(in.text(), in.text(), in.oneOf(Health.Fate.values()), in.text()))
                        .limit(in.count())
                        .toList(),
                in.word(),
                in.word(),
                in.text(),
                Stream.<OutputDifference>generate(() -> new OutputDifferences.Figures(
                                in.text(), in.text(), in.word(), in.number(), in.number(), in.word()))
                        .limit(in.count())
                        .toList(),
                in.word(),
                in.text());
    }

    long[] words() {
        RecordWriter out = new RecordWriter(64)
                .put(FORMAT)
                .put(identity)
                .put(scope)
                .text(version)
                .put(role.ordinal())
                .put(previous ? 1 : 0)
                .put(takenBack ? 1 : 0)
                .texts(tasks);
        out.put(changes.size());
        changes.forEach(change -> out.text(change.task())
                .text(change.path())
                .put(change.fate().ordinal())
                .text(change.description()));
        out.put(shadowJobs).put(shadowFailures).text(shadowTrouble).put(differences.size());
        differences.forEach(each -> out.text(each.task())
                .text(each.output())
                .put(each.jobs())
                .number(each.greatest())
                .number(each.typical())
                .put(each.job()));
        out.put(answered).text(refusal);
        return out.put(Seal.of(out.words(), out.length())).toArray();
    }
}
