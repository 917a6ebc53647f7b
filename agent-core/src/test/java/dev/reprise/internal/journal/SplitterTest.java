package dev.reprise.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

public class SplitterTest {
    private static final long STATE = RecordType.STATE.about(5);
    private static final long PART = RecordType.PART.about(5);

    /** What a splitter with room for seven words passes on. */
    public static List<long[]> split(int writer, long... record) {
        List<long[]> parts = new ArrayList<>();
        Splitter splitter = new Splitter(writer, 7, (words, length) -> parts.add(Arrays.copyOf(words, length)));
        assertThat(splitter.offer(record, record.length)).isTrue();
        return parts;
    }

    @Test
    void aRecordThatFitsGoesWhole() {
        long[] record = {STATE, 1, 2, 3, 4, 5, 6};
        assertThat(split(Splitter.ofContext(0), record)).containsExactly(record);
    }

    @Test
    void eachPartTellsItsWriterTheWholeLengthAndItsPlace() {
        assertThat(split(Splitter.DRAIN, STATE, 1, 2, 3, 4, 5, 6, 7))
                .containsExactly(
                        new long[] {PART, 2, 8, 0, STATE, 1, 2},
                        new long[] {PART, 2, 8, 3, 3, 4, 5},
                        new long[] {PART, 2, 8, 6, 6, 7});
    }

    @Test
    void nothingFollowsAPartThatWasRefused() {
        List<Long> places = new ArrayList<>();
        Splitter splitter =
                new Splitter(Splitter.ofContext(0), 7, (words, length) -> places.add(words[3]) && words[3] == 0);
        assertThat(splitter.offer(new long[20], 20)).isFalse();
        assertThat(places).containsExactly(0L, 3L);
    }
}
