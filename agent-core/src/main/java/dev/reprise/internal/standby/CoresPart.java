package dev.reprise.internal.standby;

import dev.reprise.Platform;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The estimates and the quarantine in the state file. One thread at a time.
 *
 * <pre>
 * head          | stamp | 3 unused words |
 * definitions   | the platform's number for each core |
 * body          | the pool, as a journal's snapshot has it |</pre>
 */
final class CoresPart {
    static final StateFile.Size SIZE = new StateFile.Size(64 + CorePool.MOST * (1L + Core.WORDS), Long.MAX_VALUE);

    private final Slots slots;
    private final RunHeader run;
    private final Platform platform;
    private final long[] head = new long[Slots.HEAD];
    private final RecordWriter numbers = new RecordWriter(CorePool.MOST);
    private final long numbersSeal;
    private final RecordWriter noTail = new RecordWriter(0);

    record Saved(Timestamp stamp, Estimates estimates) {}

    CoresPart(Slots slots, RunHeader run, Platform platform) {
        this.platform = platform;
        this.slots = slots;
        this.run = run;
        Arrays.stream(run.cores()).forEach(numbers::put);
        numbersSeal = Seal.of(numbers.words(), numbers.length());
    }

    void write(long[] pool, int length) {
        Timestamp.writeNow(head);
        slots.write(head, numbers, numbersSeal, pool, length, Seal.of(pool, length), noTail);
    }

    /** Null if nothing has been written, or it is damaged. The other process may have had other cores. */
    @Nullable
    Saved read() {
        try {
            Slots.Entry entry = slots.read();
            if (entry == null) {
                return null;
            }
            CorePool pool = new CorePool(
                    Arrays.stream(entry.definitions())
                            .mapToInt(cpu -> (int) cpu)
                            .toArray(),
                    run.prior(),
                    run.diagnosisNanos());
            pool.load(entry.body(), 0);
            return new Saved(
                    Timestamp.read(entry.head()), Estimates.none().with(pool).under(run.cores(), platform));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return null;
        }
    }
}
