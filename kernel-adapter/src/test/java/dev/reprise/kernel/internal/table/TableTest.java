package dev.reprise.kernel.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void visitsBelongToTheCallAfterThemWhichMayLieInTheNextCycle() {
        ThreadSchedule.Job job = new ThreadSchedule.Job(0, 0, 100, 100, List.of(), 0);
        ThreadSchedule table = new ThreadSchedule(
                100,
                Stream.of(10, 50, 60)
                        .map(start -> new ThreadSchedule.Call(job, ThreadSchedule.Part.WHOLE, start))
                        .toList(),
                List.of(
                        new ThreadSchedule.Span(2, 4),
                        new ThreadSchedule.Span(20, 25),
                        new ThreadSchedule.Span(30, 45),
                        new ThreadSchedule.Span(80, 90)));

        ThreadSchedule.Span[] visits = table.visitsBefore();

        assertThat(visits).startsWith(new ThreadSchedule.Span(-20, 4), new ThreadSchedule.Span(20, 45));
        assertThat(visits[2].start()).isGreaterThan(visits[2].end());
    }
}
