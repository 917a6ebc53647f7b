package dev.reprise.internal.standby;

import dev.reprise.Platform;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.base.hash.SealedRow;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.SharedPool;
import dev.reprise.internal.standby.os.OperatingSystem;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What the state file holds of the whole agent: the estimates and the quarantine, its time, and its takeovers. Any thread may publish.
 *
 * <pre>
 * head          | stamp | the agent's time | the takeovers so far | an unused word |
 * definitions   | the platform's number for each core |
 * body          | the pool, as a journal's snapshot has it |</pre>
 */
final class CoresPart {
    private static final int TIME = Timestamp.WORDS;
    private static final int TAKEOVERS = TIME + 1;

    /** Null until this process has been elected. */
    volatile @Nullable Slots slots;

    volatile long takeovers;

    private final OperatingSystem system;
    private final RunHeader run;
    private final Platform platform;
    private final SharedPool pool;
    private final Clock clock;
    private final long[] head = new long[Slots.HEAD];
    private final RecordWriter numbers = new RecordWriter(CorePool.MOST);
    private final long numbersSeal;
    private final SealedRow latest;

    /** How many threads have asked since the one that is writing began. */
    private final AtomicInteger asked = new AtomicInteger();

    record Saved(Timestamp stamp, long timeNanos, long takeovers, Estimates estimates) {}

    CoresPart(OperatingSystem system, RunHeader run, Platform platform, SharedPool pool, Clock clock) {
        this.system = system;
        this.platform = platform;
        this.run = run;
        this.pool = pool;
        this.clock = clock;
        Arrays.stream(run.cores()).forEach(numbers::put);
        numbersSeal = Seal.of(numbers.words(), numbers.length());
        latest = new SealedRow(pool.latest().words());
    }

    /** A thread that finds another writing does not wait. That one then writes once more. */
    void publish() {
        int served = asked.getAndIncrement() == 0 ? 1 : 0;
        while (served > 0) {
            try {
                write();
            } finally {
                served = asked.addAndGet(-served);
            }
        }
    }

    /** Null if nothing has been written, or it is damaged. The other process may have had other cores. */
    @Nullable
    Saved read(Slots from) {
        try {
            Slots.Entry entry = from.read();
            if (entry == null) {
                return null;
            }
            CorePool theirs = new CorePool(
                    Arrays.stream(entry.definitions())
                            .mapToInt(cpu -> (int) cpu)
                            .toArray(),
                    run.prior(),
                    run.diagnosisNanos());
            theirs.load(entry.body(), 0);
            return new Saved(
                    Timestamp.read(entry.head()),
                    entry.head()[TIME],
                    entry.head()[TAKEOVERS],
                    Estimates.none().with(theirs).under(run.cores(), platform));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return null;
        }
    }

    private void write() {
        Slots into = slots;
        if (into != null && pool.read(latest)) {
            head[TIME] = clock.nowOr(0);
            Timestamp.writeNow(system, head);
            head[TAKEOVERS] = takeovers;
            into.write(
                    head,
                    numbers,
                    numbersSeal,
                    latest.words,
                    latest.length(),
                    Seal.of(latest.words, latest.length()),
                    Slots.NOTHING);
        }
    }
}
