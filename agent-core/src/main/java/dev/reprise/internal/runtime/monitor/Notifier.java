package dev.reprise.internal.runtime.monitor;

import static java.util.Objects.requireNonNull;

import dev.reprise.Incident;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.base.concurrent.WordRing;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.estimates.EstimatesFile;
import dev.reprise.internal.recovery.pool.SharedPool;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** All that must stay off the task's thread but the journal: log lines, listeners and the estimates file. One thread. */
public final class Notifier {
    /** Estimates change with every job, and a flash disk wears. A change of a core's state is saved at once. */
    private static final long SAVE_INTERVAL_NANOS = 60_000_000_000L;

    private final List<WordRing> rings;
    private final List<Thrown> sources;
    private final SharedPool cores;
    private final @Nullable EstimatesFile estimates;
    private final List<Consumer<Incident>> listeners;
    private final Narrator narrator;
    private final RecordReader reader = new RecordReader();
    private final long[] record = new long[IncidentRecord.MOST_WORDS];

    /** The length of a record that has been taken from its ring and not yet told of, as when the heap was full. */
    private int pending;

    private IncidentLog log = new IncidentLog(NOPLogger.NOP_LOGGER);
    private long dropped;
    private long savedAt = System.nanoTime();
    private boolean saveWanted;

    /** @param rings one more may be added at any time */
    public Notifier(
            RunHeader run,
            List<WordRing> rings,
            List<Thrown> sources,
            SharedPool cores,
            @Nullable EstimatesFile estimates,
            List<Consumer<Incident>> listeners) {

        this.rings = rings;
        this.sources = sources;
        this.cores = cores;
        this.estimates = estimates;
        this.listeners = List.copyOf(listeners);
        narrator = new Narrator(run);
    }

    /** A ring with room for a burst of at least so many words, and for two incidents of every task at once. */
    public static WordRing newRing(int leastWords, int tasks) {
        int words = Math.max(leastWords, 2 * tasks * IncidentRecord.MOST_WORDS);
        return new WordRing(Integer.highestOneBit(2 * words - 1));
    }

    public void startLogging() {
        log = new IncidentLog(LoggerFactory.getLogger(RecoveryAgent.class));
    }

    /** While there is nothing to tell, it allocates nothing. */
    public void poll(boolean last) {
        long allDropped = 0;
        for (int i = 0; i < rings.size(); i++) {
            tell(rings.get(i));
            allDropped += rings.get(i).dropped();
        }
        for (int i = 0; i < sources.size(); i++) {
            Throwable thrown = sources.get(i).take();
            if (thrown != null) {
                log.threw(sources.get(i).source, thrown);
            }
        }
        log.missed(allDropped - dropped);
        saveWanted |= allDropped > dropped;
        dropped = allDropped;
        log.tick(last);
        if (estimates != null && (last || saveWanted || System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS)) {
            estimates.save(cores.latest());
            savedAt = System.nanoTime();
            saveWanted = false;
        }
    }

    private void tell(WordRing ring) {
        // Bounded, so that a stream of incidents cannot keep the rest from being done.
        for (int i = 0; i < ring.capacity(); i++) {
            pending = pending > 0 ? pending : ring.poll(record);
            if (pending == 0) {
                return;
            }
            Incident incident;
            try {
                incident = requireNonNull(narrator.tell(reader.wrap(record, pending)));
            } catch (RuntimeException | LinkageError e) {
                // A faulty core may have written it, and the next incident must still be heard of.
                pending = 0;
                log.threw("Reading an incident", e);
                continue;
            }
            pending = 0;
            saveWanted |= incident.kind() == Incident.Kind.CORE;
            log.incident(incident);
            for (int each = 0; each < listeners.size(); each++) {
                try {
                    listeners.get(each).accept(incident);
                } catch (Throwable e) {
                    log.threw("A listener", e);
                }
            }
        }
    }
}
