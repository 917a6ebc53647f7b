package dev.reprise.models.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaskMeasuresTest {
    private final TaskMeasures measures = new TaskMeasures(null);

    private void recovered(ErrorKind error, RecoveryResult.Rung rung) {
        RecoveryResult result = new RecoveryResult();
        result.error = error;
        result.rung = rung;
        result.retries = 1;
        result.winner = rung == RecoveryResult.Rung.FAIL_SAFE ? -1 : 0;
        measures.recovered(result);
    }

    @Test
    void theLatencyIsThatOfTheLastJobsAndNoPauseMovesIt() {
        assertThat(measures.latencyNanos()).isZero();
        IntStream.range(0, 5_000).forEach(job -> measures.delivered(job < 4_000 || job % 10 == 0 ? 1_000_000 : 700));
        assertThat(measures.latencyNanos()).isEqualTo(700);
    }

    @Test
    void onlyAFailedStepThatWasCuredSaysHowSoonErrorsShow() {
        recovered(ErrorKind.MISMATCH, RecoveryResult.Rung.RETRY);
        recovered(ErrorKind.REJECTED, RecoveryResult.Rung.FAIL_SAFE);
        assertThat(measures.promptShare()).isEqualTo(0.5);
        recovered(ErrorKind.REJECTED, RecoveryResult.Rung.ROLLBACK);
        recovered(ErrorKind.SIGNALLED, RecoveryResult.Rung.RESTART);
        recovered(ErrorKind.REJECTED, RecoveryResult.Rung.RETRY);
        assertThat(measures.promptShare()).isEqualTo(0.4);
    }
}
