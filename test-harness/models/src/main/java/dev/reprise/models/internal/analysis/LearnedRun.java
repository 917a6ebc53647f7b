package dev.reprise.models.internal.analysis;

import dev.reprise.Verdict;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one run of a journal had learned and measured by its end. */
public final class LearnedRun implements JournalVisitor {
    final RunHeader header;
    final List<TaskMeasures> tasks;

    /** What a guard took in the last recovery, or 0 if there was none. */
    long guardNanos;

    private final CorePool pool;
    private boolean estimated;

    LearnedRun(RunHeader header) {
        this.header = header;
        pool = header.newPool();
        tasks = header.tasks().stream().map(TaskMeasures::new).toList();
    }

    /**
     * The last run that holds estimates, if any does.
     *
     * @param onlyRun the number of the one run to read, or 0 for all
     */
    static Optional<LearnedRun> last(Path journal, int onlyRun) {
        @Nullable LearnedRun[] last = {null};
        JournalReader.readRuns(
                journal,
                onlyRun,
                (number, header) -> new LearnedRun(header),
                UnaryOperator.identity(),
                run -> last[0] = run.estimated ? run : last[0],
                unreadable -> {});
        return Optional.ofNullable(last[0]);
    }

    /** The last six rates per nanosecond, of a core by its number; with -1, of the one on which the most faults were classified. */
    public static double[] rates(Path journal, int number) {
        LearnedRun run = last(journal, 0)
                .orElseThrow(() -> new IllegalArgumentException(journal + " holds no estimates that can be read"));
        return run.rates(
                run.core(number).orElseThrow(() -> new IllegalArgumentException(journal + " has no core " + number)));
    }

    Optional<Core> core(int number) {
        return IntStream.range(0, pool.size())
                .mapToObj(pool::core)
                .filter(each -> number < 0 || each.cpu == number)
                .max(Comparator.comparingLong(each -> each.classifier.classified()));
    }

    double[] rates(Core core) {
        double[] rates = new double[Rate.COUNT];
        pool.estimate(core, rates);
        return rates;
    }

    @Override
    public void snapshot(long timeNanos, CorePool latest) {
        long[] words = new long[latest.words()];
        latest.save(words, 0);
        learn(words);
    }

    @Override
    public void job(int task, JobRecord job) {
        if (job.verdict == Verdict.DELIVERED) {
            tasks.get(task).delivered(job.latencyNanos);
        }
    }

    @Override
    public void recovery(Recovery recovery) {
        learn(recovery.poolAfter());
        guardNanos = recovery.situation().guardNanos;
        tasks.get(recovery.task()).recovered(recovery.resolution());
    }

    @Override
    public void diagnosis(int core, long timeNanos, long[] poolBefore, long[] poolAfter) {
        learn(poolAfter);
    }

    private void learn(long[] words) {
        pool.load(words, 0);
        estimated = true;
    }
}
