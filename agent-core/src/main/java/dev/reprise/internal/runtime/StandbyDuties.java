package dev.reprise.internal.runtime;

import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.standby.Standby;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** What an agent's own threads do for a standby pair, besides the turns of its {@link Standby}. */
final class StandbyDuties {
    /** A process that has died holds the journal until its memory is freed, and one that is closing until it has written all. */
    private static final long CLAIM_PATIENCE_NANOS = 5_000_000_000L;

    final Standby standby;
    final Path directory;
    private final RunHeader run;
    private final Clock clock;

    // The journal's thread only.
    private boolean journalClaimed;
    private long firstTriedAt;
    private boolean tried;

    StandbyDuties(Standby standby, Path directory, RunHeader run, Clock clock) {
        this.standby = standby;
        this.directory = directory;
        this.run = run;
        this.clock = clock;
    }

    /** Whether the journal may be drained. It opens it, as a new run, once this process is active and the last has let it go; and closes it when this one has handed over. */
    boolean holds(Journal journal) {
        if (journalClaimed && standby.terms.isRunOver()) {
            journal.close();
            journalClaimed = false;
            tried = false;
            standby.terms.runEnded();
        }
        if (!journalClaimed && standby.terms.owesRun()) {
            firstTriedAt = tried ? firstTriedAt : System.nanoTime();
            tried = true;
            // After that, the journal itself tells of the trouble, counts what it loses, and goes on trying.
            journalClaimed = journal.claim(
                            run.startedAt(System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(clock.now())))
                    || System.nanoTime() - firstTriedAt > CLAIM_PATIENCE_NANOS;
            if (journalClaimed) {
                standby.terms.runBegun();
                journal.open();
            }
        }
        return journalClaimed;
    }
}
