package dev.reprise.postmortem.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimelineTest {
    @Test
    void aRunStartsASecondAfterTheLatestTimeOfTheRunBeforeEvenIfThatWasEmpty() {
        Timeline timeline = new Timeline();
        timeline.nextRun(0);
        assertThat(timeline.place(70)).isEqualTo(70);
        assertThat(timeline.place(20)).isEqualTo(20);
        timeline.nextRun(1_000);
        timeline.nextRun(2_000);
        assertThat(timeline.place(5)).isEqualTo(2_000_000_075);
    }

    @Test
    void aSuccessorsRunGoesOnWithTheTimeOfTheLast() {
        Timeline timeline = new Timeline();
        timeline.nextRun(1_000);
        timeline.place(70);
        assertThat(timeline.nextRun(1_001)).isEqualTo(70);
        assertThat(timeline.place(90)).isEqualTo(90);
    }
}
