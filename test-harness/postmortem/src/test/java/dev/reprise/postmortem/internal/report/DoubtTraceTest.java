package dev.reprise.postmortem.internal.report;

import static dev.reprise.postmortem.internal.report.Records.delivered;
import static dev.reprise.postmortem.internal.report.Records.fedBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RunHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DoubtTraceTest {
    /** A chain from 0 through 1 to 2; and 3, which takes from both its ends. */
    private final RunHeader run = Records.run(0, fedBy(), fedBy(0), fedBy(1), fedBy(0, 2));

    private final List<String> inherited = new ArrayList<>();
    private final DoubtTrace trace = new DoubtTrace(run, (task, nanos, fed) -> {
        if (fed) {
            inherited.add(task + "/" + nanos / 1_000_000);
        }
    });

    private void doubt(int task, long first, long last) {
        DoubtRecord doubt = new DoubtRecord(task, 0, 0, first, last);
        trace.follow(doubt, new Narrator(run).tell(doubt));
    }

    @Test
    void theOrderInWhichThreadsWroteTheirRecordsChangesNothing() {
        doubt(0, 2, 3);
        for (int task = 2; task >= 0; task--) {
            for (long job = 0; job < 6; job++) {
                trace.job(task, task == 0 ? delivered(job) : delivered(job, Math.max(0, job - 1)));
            }
        }
        trace.runEnds(true);
        assertThat(inherited).containsExactlyInAnyOrder("1/3", "1/4", "2/4", "2/5");
        assertThat(trace.spreads().get(0).reached())
                .containsExactly(new Spread.Reach("t1", 2, 3, 4), new Spread.Reach("t2", 2, 4, 5));
    }

    @Test
    void aJobCountsOnceHoweverManyDoubtsReachIt() {
        doubt(0, 0, 0);
        doubt(1, 0, 0);
        trace.job(0, delivered(0));
        trace.job(1, delivered(0, 0));
        trace.job(2, delivered(0, 0));
        trace.job(3, delivered(0, 0, 0));
        assertThat(inherited).containsExactly("2/0", "3/0");
    }

    @Test
    void aDoubtWithinAnotherHidesNoneOfItsJobsThoughTheProducersRecordsAreLost() {
        doubt(0, 3, 4);
        doubt(0, 1, 6);
        LongStream.range(0, 8).forEach(job -> trace.job(1, delivered(job, job)));
        trace.runEnds(false);
        assertThat(inherited).containsExactly("1/1", "1/2", "1/3", "1/4", "1/5", "1/6");
    }

    @Test
    void aJobThatFailedSafeOrTookASoundInputIsNotInDoubt() {
        doubt(0, 1, 1);
        JobRecord failed = delivered(0, 1);
        failed.kept = false;
        trace.job(1, failed);
        trace.job(1, delivered(1, 2));
        trace.runEnds(true);
        assertThat(inherited).isEmpty();
        assertThat(trace.spreads()).isEmpty();
    }
}
