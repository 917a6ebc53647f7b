package dev.reprise.kernel.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void visitsBelongToTheCallAfterThemWhichMayLieInTheNextCycle() {
        Table.Job job = new Table.Job(0, 0, 100, 100, List.of(), 0);
        Table table = new Table(
                100,
                Stream.of(10, 50, 60)
                        .map(start -> new Table.Call(job, Table.Part.WHOLE, start))
                        .toList(),
                List.of(new Table.Span(2, 4), new Table.Span(20, 25), new Table.Span(30, 45), new Table.Span(80, 90)));

        Table.Span[] visits = table.visitsBefore();

        assertThat(visits).startsWith(new Table.Span(-20, 4), new Table.Span(20, 45));
        assertThat(visits[2].start()).isGreaterThan(visits[2].end());
    }
}
