package dev.reprise.postmortem.internal.report;

import static dev.reprise.postmortem.internal.report.Records.delivered;
import static dev.reprise.postmortem.internal.report.Records.fedBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Staleness;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutagesTest {
    private final RunHeader run = Records.run(0, fedBy(), fedBy(0), fedBy(1));
    private final List<Spread> spreads = new ArrayList<>();
    private final Outages outages = new Outages(run, spreads::add);

    /** The task and job with which it began, or empty. */
    private String add(IncidentRecord incident) {
        Incident origin = outages.add(incident, new Narrator(run).tell(incident));
        return origin == null
                ? ""
                : origin.task().orElseThrow() + '/' + origin.job().orElse(-1);
    }

    private void fail(long job, Failure.Cause cause) {
        add(Records.failSafe(0, job, cause, null));
    }

    private String stale(int task, long job, long found) {
        return add(
                Records.failSafe(task, job, Failure.Cause.STALE, new Staleness(0, Staleness.Reason.TOO_OLD, found, 0)));
    }

    @Test
    void aStaleInputGoesBackToTheFirstFailSafeAfterTheJobThatItFound() {
        fail(3, Failure.Cause.HARDWARE);
        fail(4, Failure.Cause.DEADLINE);
        outages.job(0, delivered(5));
        fail(6, Failure.Cause.SENSOR);
        assertThat(stale(1, 5, 2)).as("told late").isEqualTo("t0/3");
        assertThat(stale(2, 6, 4)).isEqualTo("t0/3");
        assertThat(stale(1, 8, 5)).isEqualTo("t0/6");
        assertThat(spreads).hasSize(2);
    }

    @Test
    void ifTheProducerHasOnlyStoppedTheFirstStaleJobIsTheOrigin() {
        fail(1, Failure.Cause.SENSOR);
        outages.job(0, delivered(2));
        fail(3, Failure.Cause.ACTUATOR);
        assertThat(stale(1, 6, 2)).isEmpty();
        assertThat(spreads).isEmpty();
        assertThat(stale(2, 8, 5)).isEqualTo("t1/6");
    }

    @Test
    void aProducerWhoseThreadIsStuckFailsWithoutAJob() {
        outages.job(0, delivered(7));
        fail(-1, Failure.Cause.BLOCKED);
        assertThat(stale(1, 10, 7)).isEqualTo("t0/-1");
    }
}
