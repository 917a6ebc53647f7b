package dev.reprise.internal.agent;

import static java.util.Objects.requireNonNull;

import dev.reprise.Incident;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.estimates.EstimatesFile;
import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.handoff.WordRing;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.CorePool;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** All that must stay off the task's thread but the journal: log lines, listeners and the estimates file. One thread. */
final class Background {
    private static final int RING_WORDS = 1 << 13;

    /** Estimates change with every job, and a flash disk wears. A change of a core's state is saved at once. */
    private static final long SAVE_INTERVAL_NANOS = 60_000_000_000L;

    final RunHeader run;
    final @Nullable Journal journal;
    final WordRing fromTask = new WordRing(RING_WORDS);
    final WordRing fromWatchdog = new WordRing(RING_WORDS / 8);

    private final @Nullable EstimatesFile estimates;
    private final List<Consumer<Incident>> listeners;
    private final Narrator narrator;

    private final RecordReader reader = new RecordReader();
    private final long[] record = new long[IncidentRecord.MOST_WORDS];
    private IncidentLog log = new IncidentLog(NOPLogger.NOP_LOGGER);
    private long dropped;
    private long savedAt = System.nanoTime();
    private boolean saveWanted;

    Background(
            RunHeader run,
            @Nullable Journal journal,
            @Nullable EstimatesFile estimates,
            List<Consumer<Incident>> listeners) {
        this.run = run;
        this.journal = journal;
        this.estimates = estimates;
        this.listeners = List.copyOf(listeners);
        narrator = new Narrator(run);
    }

    void startLogging() {
        log = new IncidentLog(LoggerFactory.getLogger(RecoveryAgent.class));
    }

    /** The pool as the task's thread last published it. Any thread. */
    CorePool pool(Published published) {
        long[] words = new long[published.length()];
        published.read(words);
        CorePool pool = run.newPool();
        pool.load(words, 0);
        return pool;
    }

    void poll(List<TaskStatus> tasks, Published pool, boolean last) {
        tell(fromTask);
        tell(fromWatchdog);
        for (int i = 0; i < tasks.size(); i++) {
            Throwable thrown = tasks.get(i).failSafeThrew.getAndSet(null);
            if (thrown != null) {
                log.threw("The fail-safe of task " + tasks.get(i).task.name(), thrown);
            }
        }
        long allDropped = fromTask.dropped() + fromWatchdog.dropped();
        log.missed(allDropped - dropped);
        saveWanted |= allDropped > dropped;
        dropped = allDropped;
        log.tick(last);
        if (estimates != null && (last || saveWanted || System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS)) {
            estimates.save(pool(pool));
            savedAt = System.nanoTime();
            saveWanted = false;
        }
    }

    private void tell(WordRing ring) {
        // Bounded, so that a stream of incidents cannot keep the rest from being done.
        for (int i = 0, length; i < RING_WORDS && (length = ring.poll(record)) > 0; i++) {
            Incident incident = requireNonNull(narrator.tell(reader.wrap(record, length)));
            saveWanted |= incident.kind() == Incident.Kind.CORE;
            log.incident(incident);
            for (Consumer<Incident> listener : listeners) {
                try {
                    listener.accept(incident);
                } catch (Throwable e) {
                    log.threw("A listener", e);
                }
            }
        }
    }
}
