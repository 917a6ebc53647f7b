package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.MAP;
import static dev.reprise.internal.state.image.Sketch.NODE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DigestTest {
    private final Digest digest = new Digest(0);

    /** A table of two keys, each with a node. */
    private static Image table(long flags, int firstKey, int firstX, int secondKey, int secondX) {
        Image image = new Sketch()
                .add(MAP, Tail.of(2, Kind.INT, Kind.SHAPE) | flags, firstKey, 2, secondKey, 3)
                .add(NODE, firstX, 0)
                .add(NODE, secondX, 0)
                .image;
        image.unordered = Tail.isUnordered(flags);
        return image;
    }

    @Test
    void anOrderThatAProcessChoosesDoesNotCount() {
        assertThat(digest.portable(table(Tail.UNORDERED, 1, 10, 2, 20)))
                .isEqualTo(digest.portable(table(Tail.UNORDERED, 2, 20, 1, 10)))
                .isNotEqualTo(digest.portable(table(Tail.UNORDERED, 1, 20, 2, 10)))
                .isNotEqualTo(digest.portable(table(Tail.UNORDERED, 1, 10, 2, 21)));
    }

    @Test
    void aHashedOrderThatEveryProcessSharesCountsUnlessAskedOtherwise() {
        Image one = table(Tail.HASHED, 1, 10, 2, 20);
        Image other = table(Tail.HASHED, 2, 20, 1, 10);
        assertThat(digest.portable(one)).isEqualTo(one.seal()).isNotEqualTo(digest.portable(other));
        assertThat(digest.ofAnyOrder(one)).isEqualTo(digest.ofAnyOrder(other));
    }

    @Test
    void aCollectionsOwnOrderAlwaysCounts() {
        assertThat(digest.ofAnyOrder(table(0, 1, 10, 2, 20))).isNotEqualTo(digest.ofAnyOrder(table(0, 2, 20, 1, 10)));
    }

    @Test
    void aValueCountsHoweverDeepItLies() {
        Image image = Sketch.chain(100).image;
        long before = digest.ofAnyOrder(image);
        image.words[image.length - 2]++;
        assertThat(digest.ofAnyOrder(image)).isNotEqualTo(before);
    }

    @Test
    void equalMembersOfATableAreToldApartByTheirKeysInAnyOrder() {
        long[] one = digest.keys(Records.of(table(Tail.UNORDERED, 1, 10, 2, 10)));
        long[] other = digest.keys(Records.of(table(Tail.UNORDERED, 2, 10, 1, 10)));
        assertThat(one).doesNotHaveDuplicates().containsExactly(other[0], other[2], other[1]);
    }
}
