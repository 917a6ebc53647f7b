package dev.reprise.models.internal.analysis;

import dev.reprise.internal.pool.Core;
import dev.reprise.internal.pool.CorePool;
import dev.reprise.internal.reading.JournalReader;
import dev.reprise.internal.reading.JournalVisitor;
import dev.reprise.internal.retry.Rate;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the last estimates in a journal. */
public final class LearnedRates implements JournalVisitor {
    private @Nullable CorePool latest;

    private LearnedRates() {}

    /** The six rates per nanosecond, of a core by its number; with -1, of the one on which the most faults were classified. */
    public static double[] of(Path journal, int number) {
        LearnedRates reader = new LearnedRates();
        JournalReader.read(journal, 0, reader);
        CorePool pool = reader.latest;
        if (pool == null) {
            throw new IllegalArgumentException(journal + " holds no estimates that can be read");
        }
        Core core = IntStream.range(0, pool.size())
                .mapToObj(pool::core)
                .filter(each -> number < 0 || each.cpu == number)
                .max(Comparator.comparingLong(each -> each.classifier.classified()))
                .orElseThrow(() -> new IllegalArgumentException(journal + " has no core " + number));
        double[] rates = new double[Rate.COUNT];
        pool.estimate(core, rates);
        return rates;
    }

    @Override
    public void snapshot(long timeNanos, CorePool pool) {
        latest = pool;
    }
}
