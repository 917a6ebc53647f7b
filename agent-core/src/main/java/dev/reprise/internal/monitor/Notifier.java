package dev.reprise.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.reprise.Incident;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.estimates.EstimatesFile;
import dev.reprise.internal.handoff.WordRing;
import dev.reprise.internal.job.CoreReports;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RunHeader;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** All that must stay off the task's thread but the journal: log lines, listeners and the estimates file. One thread. */
public final class Notifier {
    private static final int RING_WORDS = 1 << 13;

    /** Estimates change with every job, and a flash disk wears. A change of a core's state is saved at once. */
    private static final long SAVE_INTERVAL_NANOS = 60_000_000_000L;

    public final WordRing fromTask = new WordRing(RING_WORDS);
    public final WordRing fromWatchdog = new WordRing(RING_WORDS / 8);

    private final RunHeader run;

    private final @Nullable EstimatesFile estimates;
    private final List<Consumer<Incident>> listeners;
    private final Narrator narrator;

    private final RecordReader reader = new RecordReader();
    private final long[] record = new long[IncidentRecord.MOST_WORDS];
    private IncidentLog log = new IncidentLog(NOPLogger.NOP_LOGGER);
    private long dropped;
    private long savedAt = System.nanoTime();
    private boolean saveWanted;

    public Notifier(RunHeader run, @Nullable EstimatesFile estimates, List<Consumer<Incident>> listeners) {
        this.run = run;

        this.estimates = estimates;
        this.listeners = List.copyOf(listeners);
        narrator = new Narrator(run);
    }

    public void startLogging() {
        log = new IncidentLog(LoggerFactory.getLogger(RecoveryAgent.class));
    }

    public void poll(List<TaskStatus> tasks, CoreReports cores, boolean last) {
        tell(fromTask);
        tell(fromWatchdog);
        for (int i = 0; i < tasks.size(); i++) {
            Throwable thrown = tasks.get(i).failSafeThrew.getAndSet(null);
            if (thrown != null) {
                log.threw("The fail-safe of task " + tasks.get(i).task.name(), thrown);
            }
        }
        Throwable thrown = cores.testThrew.getAndSet(null);
        if (thrown != null) {
            log.threw("A test task", thrown);
        }
        long allDropped = fromTask.dropped() + fromWatchdog.dropped();
        log.missed(allDropped - dropped);
        saveWanted |= allDropped > dropped;
        dropped = allDropped;
        log.tick(last);
        if (estimates != null && (last || saveWanted || System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS)) {
            estimates.save(cores.copyInto(run.newPool()));
            savedAt = System.nanoTime();
            saveWanted = false;
        }
    }

    private void tell(WordRing ring) {
        // Bounded, so that a stream of incidents cannot keep the rest from being done.
        for (int i = 0, length; i < RING_WORDS && (length = ring.poll(record)) > 0; i++) {
            Incident incident;
            try {
                incident = requireNonNull(narrator.tell(reader.wrap(record, length)));
            } catch (RuntimeException e) {
                // A faulty core may have written it, and the next incident must still be heard of.
                log.threw("Reading an incident", e);
                continue;
            }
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
