package dev.reprise.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Repairs;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VoteTest {
    static Image sealed(long... words) {
        Image image = Image.of(new Dictionary(), 0, words);
        image.applySeal();
        return image;
    }

    private static Image[] images(String values) {
        return values.chars().mapToObj(value -> sealed(7, value)).toArray(Image[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "a, 1, 0",
        "a, 0, 0",
        "aa, 11, 11",
        "ab, 11, 0",
        "aa, 01, 0",
        "aa, 10, 0",
        "aaa, 111, 111",
        "baa, 111, 110",
        "aba, 111, 101",
        "abc, 111, 0",
        "aab, 110, 0",
        "aaa, 101, 101"
    })
    void aQuorumIsTwoCompletedRunsThatAgree(String results, String completed, String quorum) {
        assertThat(Vote.quorum(images(results), Integer.parseInt(completed, 2))).isEqualTo(Integer.parseInt(quorum, 2));
    }

    @Test
    void aFlipAfterTheSealPartsTwoImagesAndNeverJoinsThem() {
        Image right = sealed(4);
        Image wrong = sealed(5);
        Image damaged = sealed(4);
        wrong.words[0] ^= 1;
        damaged.words[0] ^= 1;

        assertThat(Vote.agree(right, wrong)).isFalse();
        assertThat(Vote.agree(right, damaged)).isFalse();
        assertThat(Vote.agree(right, sealed(4, 0))).isFalse();
    }

    @Test
    void ballotsNumberDistinctResultsAndCountTheirRunsAndCores() {
        ResultTally ballots = new ResultTally(VoteTest::sealed, new Repairs());

        assertThat(LongStream.of(5, 6, 5).mapToInt(value -> ballots.cast(sealed(value), 0)))
                .containsExactly(1, 2, 1);
        assertThat(List.of(
                        ballots.hasQuorum(sealed(5), 1),
                        ballots.hasQuorum(sealed(5), 2),
                        ballots.hasQuorum(sealed(6), 1),
                        ballots.hasQuorum(sealed(7), 1)))
                .containsExactly(true, false, false, false);
        ballots.cast(sealed(5), 2);
        assertThat(ballots.hasQuorum(sealed(5), 2)).isTrue();
    }

    @Test
    void theFirstTwoResultsOutlastAnyNumberOfOthersWhichStartTheirCountsAnew() {
        ResultTally ballots = new ResultTally(VoteTest::sealed, new Repairs());
        LongStream.range(0, 20).forEach(value -> ballots.cast(sealed(value), 0));

        assertThat(LongStream.of(0, 1, 2).mapToInt(value -> ballots.cast(sealed(value), 1)))
                .containsExactly(1, 2, 21);
        assertThat(ballots.hasQuorum(sealed(2), 1)).isFalse();
    }

    @Test
    void aDamagedBallotIsMendedFromTheRunThatRepeatsIt() {
        List<Image> kept = new ArrayList<>();
        Repairs repairs = new Repairs();
        ResultTally ballots = new ResultTally(() -> kept.add(sealed()) ? kept.get(kept.size() - 1) : null, repairs);
        ballots.cast(sealed(4), 0);
        kept.get(0).words[0] ^= 1;

        assertThat(List.of(ballots.cast(sealed(5), 0), ballots.cast(sealed(4), 1)))
                .containsExactly(2, 1);
        assertThat(repairs.count()).isOne();
    }
}
