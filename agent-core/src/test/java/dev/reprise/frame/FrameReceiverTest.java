package dev.reprise.frame;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.frame.FrameReceiver.Status;
import dev.reprise.internal.base.hash.Profile4;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FrameReceiverTest {
    private static final int ID = 0x0a0b0c0d;

    /** From AUTOSAR's E2E Protocol Specification. */
    private static final String FIRST = "001000000a0b0c0d862b055600000000";

    private static final String SECOND = "001000010a0b0c0da58e680700000000";

    private final FrameReceiver receiver = new FrameReceiver(ID, Duration.ofNanos(100));

    private static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
    }

    private static ByteBuffer frame(int counter, int id) {
        ByteBuffer frame = bytes(FIRST).putShort(2, (short) counter).putInt(4, id);
        return frame.putInt(8, Profile4.crcOf(frame, 0, 16));
    }

    private Status check(ByteBuffer frame) {
        return receiver.check(frame, 0);
    }

    @Test
    void acceptsThePublishedExamplesWhereverTheyLieInWhateverBuffer() {
        ByteBuffer padded = bytes("ffff" + FIRST + "ff").position(2).limit(18).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(List.of(check(padded), check(bytes(SECOND)))).containsOnly(Status.ACCEPTED);
        assertThat(padded.position()).isEqualTo(2);
    }

    @Test
    void everyFlippedBitAndEveryOtherLengthIsCorrupt() {
        for (int bit = 0; bit < 128; bit++) {
            ByteBuffer frame = bytes(FIRST);
            assertThat(check(frame.put(bit / 8, (byte) (frame.get(bit / 8) ^ 1 << bit % 8))))
                    .isEqualTo(Status.CORRUPT);
        }
        for (int length = 0; length <= 18; length++) {
            assertThat(check(bytes(FIRST + "0000").limit(length)))
                    .isEqualTo(length == 16 ? Status.ACCEPTED : Status.CORRUPT);
        }
    }

    @Test
    void aRejectedFrameMovesNeitherTheCounterNorTheTimeout() {
        check(frame(10, ID));
        assertThat(Stream.of(
                                frame(10, ID),
                                frame(9, ID),
                                frame(10 + 32_768, ID),
                                frame(500, ID + 1),
                                frame(500, ID).put(15, (byte) 1))
                        .map(frame -> receiver.check(frame, 90)))
                .containsExactly(
                        Status.REPEATED, Status.OUT_OF_ORDER, Status.OUT_OF_ORDER, Status.WRONG_ID, Status.CORRUPT);
        assertThat(receiver.isTimedOut(101)).isTrue();
        assertThat(check(frame(11, ID))).isEqualTo(Status.ACCEPTED);
    }

    @Test
    void theCounterWrapsAndMayLeaveGaps() {
        assertThat(Stream.of(65_530, 65_535, 0, 32_767).map(counter -> check(frame(counter, ID))))
                .containsOnly(Status.ACCEPTED);
    }

    @Test
    void itIsTimedOutUntilTheFirstFrameAndAfterAReset() {
        assertThat(receiver.isTimedOut(0)).isTrue();
        check(frame(7, ID));
        assertThat(receiver.isTimedOut(100)).isFalse();
        receiver.reset();
        assertThat(receiver.isTimedOut(0)).isTrue();
        assertThat(check(frame(0, ID))).isEqualTo(Status.ACCEPTED);
    }

    private List<Status> check(long time, int... counters) {
        return IntStream.of(counters)
                .mapToObj(counter -> receiver.check(frame(counter, ID), time))
                .toList();
    }

    @Test
    void itFollowsASenderThatHasStartedAgainFromItsSecondFrame() {
        check(0, 5_000);
        assertThat(check(101, 0, 1, 2)).containsExactly(Status.OUT_OF_ORDER, Status.ACCEPTED, Status.ACCEPTED);
        assertThat(receiver.isTimedOut(150)).isFalse();
        assertThat(check(150, 4_999, 5_001, 2, 5))
                .as("strays of the old sequence, a repeat, and a gap")
                .containsExactly(Status.OUT_OF_ORDER, Status.OUT_OF_ORDER, Status.REPEATED, Status.ACCEPTED);
    }

    @Test
    void oldFramesDisplaceNoSenderThatIsBeingHeardAndOneAloneRevivesNone() {
        check(0, 100);
        assertThat(check(50, 7, 8, 9)).containsOnly(Status.OUT_OF_ORDER);
        assertThat(check(500, 20, 20, 30, 29, 100)).doesNotContain(Status.ACCEPTED);
        assertThat(check(500, 101)).containsExactly(Status.ACCEPTED);
    }

    @Test
    void aNewSequenceGoesOnThroughTheCountersOfTheOldOne() {
        check(0, 500);
        assertThat(check(101, 0, 1, 2, 499)).endsWith(Status.ACCEPTED, Status.OUT_OF_ORDER);
        assertThat(check(
                        101,
                        IntStream.range(2, 1_000).map(counter -> 2 * counter).toArray()))
                .containsOnly(Status.ACCEPTED);
    }
}
