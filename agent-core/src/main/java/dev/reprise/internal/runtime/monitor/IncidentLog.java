package dev.reprise.internal.runtime.monitor;

import dev.reprise.Incident;
import dev.reprise.internal.base.text.Log;
import org.slf4j.Logger;

/** Logs incidents, a few lines a second at most, and counts the rest. */
final class IncidentLog {

    private static final int MOST_LINES = 10;
    private static final long WINDOW_NANOS = 1_000_000_000;

    private final Log log;
    private long windowStart = System.nanoTime();
    private int lines;
    private long withheld;

    IncidentLog(Logger log) {
        this.log = new Log(log);
    }

    void incident(Incident incident) {
        boolean byOperator =
                incident.kind() == Incident.Kind.MODE && incident.job().isEmpty();
        // Changes to a core's state or to the tests, and warnings, are rare, and an operator must not miss one.
        if (incident.kind() != Incident.Kind.CORE
                && incident.kind() != Incident.Kind.TEST_RETIRED
                && incident.kind() != Incident.Kind.WARNING
                && incident.kind() != Incident.Kind.TAKEOVER
                && !byOperator
                && !admit()) {
            return;
        }
        try {
            if (incident.kind() == Incident.Kind.RECOVERED || byOperator) {
                log.info("{}", incident);
            } else {
                log.warn("{}", incident);
            }
        } catch (Throwable e) {
            // The listeners must still hear of it.
            withheld++;
        }
    }

    void threw(String what, Throwable thrown) {
        try {
            if (admit()) {
                log.error(what + " threw", thrown);
            }
        } catch (Throwable e) {
            withheld++;
        }
    }

    void missed(long incidents) {
        withheld += incidents;
    }

    /** Starts a new second if it is time, or if this is the last call, and says how much the old one left out. */
    void tick(boolean last) {
        if (last || System.nanoTime() - windowStart >= WINDOW_NANOS) {
            if (withheld > 0) {
                log.warn("{} more incidents were not logged; health() has exact counts", withheld);
            }
            windowStart = System.nanoTime();
            lines = 0;
            withheld = 0;
        }
    }

    private boolean admit() {
        boolean admitted = lines < MOST_LINES;
        lines += admitted ? 1 : 0;
        withheld += admitted ? 0 : 1;
        return admitted;
    }
}
