package dev.reprise.internal.replay.reading;

import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.JournalDirectory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** What must be known of a journal as a whole, before anything is concluded from its records. */
public final class JournalSurvey {
    private JournalSurvey() {}

    /** Ends the reading early. */
    private static final class Found extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final class Search implements JournalVisitor {
        boolean whole = true;

        @Override
        public void job(int task, JobRecord job) {
            throw new Found();
        }

        @Override
        public void incident(IncidentRecord incident) {
            throw new Found();
        }

        @Override
        public void core(CoreRecord change) {
            throw new Found();
        }

        @Override
        public void doubt(DoubtRecord doubt) {
            throw new Found();
        }

        @Override
        public void loss(Loss kind, long records) {
            whole = false;
        }

        @Override
        public void runEnds(boolean closed) {
            whole &= closed;
        }
    }

    /**
     * An agent that closed without having run a job leaves a journal that is empty, and yet whole.
     *
     * @throws IllegalArgumentException if no job or incident can be read, and the journal does not show that there was none
     */
    public static void requireReadable(Path journal, int onlyRun) {
        Search search = new Search();
        try {
            JournalReader.read(journal, onlyRun, search);
        } catch (Found e) {
            return;
        }
        if (!search.whole) {
            throw new IllegalArgumentException(journal + (onlyRun == 0 ? "" : ", run " + onlyRun)
                    + ": no job or incident can be read, so it says nothing of what was delivered. Its files are damaged or"
                    + " missing, or the run ended before its first job was stored");
        }
    }

    /** Whether it is a whole journal's directory, and not that of one run or one segment. */
    public static boolean hasRuns(Path journal) {
        return !runsOf(journal).isEmpty();
    }

    /** How many runs before the newest are gone altogether. None for a single run or segment. */
    public static int evictedRuns(Path journal) {
        List<Path> runs = runsOf(journal);
        return runs.isEmpty() ? 0 : Math.max(0, JournalDirectory.number(runs.get(runs.size() - 1)) - runs.size());
    }

    private static List<Path> runsOf(Path journal) {
        try {
            return JournalDirectory.runs(journal);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
