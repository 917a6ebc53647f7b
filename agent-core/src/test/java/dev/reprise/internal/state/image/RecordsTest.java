package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.LAW;
import static dev.reprise.internal.state.image.Sketch.LIST;
import static dev.reprise.internal.state.image.Sketch.MAP;
import static dev.reprise.internal.state.image.Sketch.NODE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private final Records records = new Records(0);

    @Test
    void findsEachRecordAndTheFirstReferenceToIt() {
        assertThat(records.read(Sketch.tangle().image)).isTrue();
        assertThat(IntStream.range(0, records.count()).map(records::start)).containsExactly(0, 4, 8, 12, 15);
        assertThat(IntStream.range(0, records.count()).map(records::parent)).containsExactly(-1, 0, 0, 1, 2);
        assertThat(List.of(records.target(1, 0), records.target(1, 1), records.target(3, 0)))
                .containsExactly(3, -1, 1);
        assertThat(records.subtreeWords()).containsExactly(18, 7, 7, 3, 3);
        assertThat(records.text(4)).isEqualTo("up");
    }

    @Test
    void aColumnOfPrimitivesHoldsNoReferences() {
        assertThat(records.read(new Sketch().add(MAP, Tail.of(2, Kind.INT, Kind.SHAPE), 99, 0, 98, 1).image))
                .isTrue();
        assertThat(IntStream.range(0, records.references(0)).map(i -> records.referenceWord(0, i)))
                .containsExactly(3, 5);
    }

    @Test
    void anImageCutAnywhereIsMalformed() {
        Image whole = Sketch.tangle().image;
        for (int length = 0; length < whole.length; length++) {
            assertThat(records.read(Image.of(whole.dictionary, 0, Arrays.copyOf(whole.words, length))))
                    .as("cut at %d", length)
                    .isFalse();
        }
    }

    @Test
    void aReferenceToNoRecordIsMalformed() {
        for (long reference : new long[] {2, -1, 1L << 32 | 1, Long.MIN_VALUE}) {
            assertThat(records.read(new Sketch().add(NODE, 0, reference).image)).isFalse();
            assertThat(records.target(0, 0)).isEqualTo(-1);
        }
    }

    @Test
    void aTailOfImpossibleRowsKindsOrFlagsIsMalformed() {
        for (long tail : new long[] {0xffff_ffffL, Integer.MAX_VALUE, 0xffL << 32, 0xffL << 40, 1L << 50}) {
            assertThat(records.read(new Sketch().add(MAP, tail).image))
                    .as("%x", tail)
                    .isFalse();
        }
    }

    @Test
    void theRecordsBeforeAnUnknownTypeCanStillBeUsed() {
        Image image = Sketch.tangle().image;
        image.words[12]++;
        assertThat(records.read(image)).isFalse();
        assertThat(IntStream.range(0, records.count()).mapToObj(records::type)).containsExactly(LAW, LIST, MAP);
        assertThatThrownBy(() -> Records.of(image)).isInstanceOf(IllegalArgumentException.class);
    }
}
