package dev.reprise.internal.replay.reading;

import static dev.reprise.internal.journal.SplitterTest.split;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.Splitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class JoinerTest {
    private final Joiner joiner = new Joiner();

    private static long[] record(int first, int length) {
        return LongStream.range(first, first + length).toArray();
    }

    /** The records that come of some parts, each without its first word. */
    private List<long[]> join(List<long[]> parts) {
        List<long[]> joined = new ArrayList<>();
        for (long[] part : parts) {
            RecordReader whole = joiner.add(new RecordReader().wrap(part, part.length));
            if (whole != null) {
                joined.add(whole.words(whole.left()));
            }
        }
        return joined;
    }

    @Test
    void joinsWhatWasSplitAtAnyLength() {
        for (int length = 8; length < 30; length++) {
            assertThat(join(split(Splitter.ofContext(0), record(0, length)))).containsExactly(record(1, length - 1));
        }
    }

    @Test
    void thePartsOfTwoWritersMayComeMixed() {
        List<long[]> task = split(Splitter.ofContext(0), record(0, 9));
        List<long[]> drain = split(Splitter.ofContext(255), record(50, 8));
        assertThat(join(Arrays.asList(task.get(0), drain.get(0), drain.get(1), task.get(1), drain.get(2), task.get(2))))
                .containsExactly(record(51, 7), record(1, 8));
    }

    @Test
    void aRecordThatLacksAnyPartIsDroppedAndTheNextIsWhole() {
        for (int lost = 0; lost < 3; lost++) {
            List<long[]> parts = split(Splitter.ofContext(0), record(0, 9));
            parts.remove(lost);
            parts.addAll(split(Splitter.ofContext(0), record(50, 9)));
            assertThat(join(parts)).containsExactly(record(51, 8));
        }
    }
}
