package dev.reprise.internal.runtime.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Health;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Policy;
import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;

class IncidentLogTest {
    private final ArrayDeque<SubstituteLoggingEvent> lines = new ArrayDeque<>();
    private final IncidentLog log = new IncidentLog(new SubstituteLogger("test", lines, false));
    private final RunHeader run = new RunHeader("", Policy.LATEST, 0, "", "", new int[] {4, 5}, null, 0, 0, List.of());

    @Test
    void aFloodIsCountedAndAChangeOfACoreStillGetsThrough() {
        IntStream.range(0, 1_000).forEach(i -> log.threw("A listener", new IllegalStateException()));
        log.incident(new Narrator(run)
                .tell(new CoreRecord(1, 0, Health.CoreState.QUARANTINED, null, CoreRecord.Reason.DIAGNOSIS)));
        log.missed(7);
        log.tick(true);
        assertThat(lines).hasSize(12);
        assertThat(lines.removeLast().getArgumentArray()).containsExactly(997L);
        assertThat(lines.removeLast().getArgumentArray()[0]).asString().startsWith("core 5 is quarantined");
    }
}
