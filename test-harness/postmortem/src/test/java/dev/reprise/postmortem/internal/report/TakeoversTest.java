package dev.reprise.postmortem.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.state.replica.Notice;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TakeoversTest {
    private static RunDigest run(int number, long wallClockMillis, long job, long timeNanos) {
        RunDigest run = new RunDigest(number, Records.run(wallClockMillis, Records.fedBy()));
        JobRecord only = Records.delivered(job);
        only.timeNanos = timeNanos;
        run.job(0, only);
        if (number > 1) {
            run.notice(new NoticeRecord(0, Notice.TOOK_OVER, 0, -1, "process 7"));
        }
        return run;
    }

    @Test
    void theTimeBetweenTwoRunsIsGivenOnlyIfNoneIsMissingBetweenThem() {
        Takeovers takeovers = new Takeovers();
        Stream.of(run(1, 1_000, 499, 499_000_000), run(2, 1_200, 500, 311_000_000), run(4, 9_000, 900, 0))
                .forEach(takeovers::add);
        assertThat(takeovers.table().rows().stream().skip(1).map(row -> row.subList(3, 6)))
                .containsExactly(List.of("499", "500", "12 ms"), List.of("", "900", ""));
    }

    @Test
    void aRunThatTookOverLastsFromItsTakeover() {
        RunDigest run = new RunDigest(2, Records.run(0, Records.fedBy()));
        run.notice(new NoticeRecord(0, Notice.TOOK_OVER, 40_000_000, -1, "process 7"));
        run.job(0, Records.delivered(45));
        assertThat(run.lengthNanos()).isEqualTo(5_000_000);
    }
}
