package dev.reprise.postmortem.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.state.replica.Notice;
import org.junit.jupiter.api.Test;

class RepeatsTest {
    private final Narrator narrator = new Narrator(Records.run(0, Records.fedBy(), Records.fedBy()));

    private void add(Repeats repeats, int task, Notice notice, long job) {
        repeats.add(narrator.tell(new NoticeRecord(task, notice, job, job, "gains")));
    }

    @Test
    void aWarningThatCameOnceStandsBesideOneThatCameAThousandTimes() {
        Repeats repeats = new Repeats(3);
        for (int job = 0; job <= 1_000; job++) {
            add(repeats, 0, job == 500 ? Notice.SHARED_CHANGED : Notice.WORKER_LATE, job);
        }
        add(repeats, 1, Notice.WORKER_LATE, 7);
        add(repeats, 1, Notice.SHARED_CHANGED, 8);
        assertThat(repeats.groups())
                .extracting(group -> group.first().job().orElseThrow(), Repeats.Group::count)
                .containsExactly(tuple(0L, 1_000L), tuple(500L, 1L), tuple(7L, 1L));
        assertThat(repeats.omitted()).isOne();
    }
}
