package dev.reprise.postmortem.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StretchesTest {
    @Test
    void onlyNarrowGapsAreClosedWhileThereIsRoom() {
        Stretches stretches = new Stretches(10, 5);
        LongStream.of(0, 15, 31).forEach(start -> stretches.add(start, start + 10));
        assertThat(stretches.all()).containsExactly(new Stretches.Stretch(0, 25), new Stretches.Stretch(31, 41));
    }

    @Test
    void howeverManyAreAddedNoTimeIsLeftOut() {
        Stretches stretches = new Stretches(20, 1);
        long[] times =
                new SplittableRandom(1).longs(2_000, 0, 1L << 40).sorted().toArray();
        LongStream.of(times).forEach(time -> stretches.add(time, time));
        assertThat(stretches.all()).hasSizeBetween(1, 20);
        assertThat(LongStream.of(times))
                .allMatch(time -> stretches.all().stream()
                        .anyMatch(each -> each.startNanos() <= time && time <= each.endNanos()));
    }
}
