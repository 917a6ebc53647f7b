package dev.reprise.internal.standby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.standby.os.MappedWords;
import dev.reprise.internal.standby.os.SharedWords;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SlotsTest {
    private static final int SLOT_WORDS = 18;

    private final SharedWords words = MappedWords.unshared((int) Slots.wordsFor(SLOT_WORDS));
    private final Slots writer = reader();

    private Slots reader() {
        return new Slots(words, 0, SLOT_WORDS);
    }

    private static void write(Slots slots, long definition, long... body) {
        slots.write(new Slots.Entry(new long[Slots.HEAD], new long[] {definition}, body, new long[] {9}));
    }

    private long[] contents() {
        return Slots.copy(words, 0, (int) words.size());
    }

    @Test
    void aWriterThatDiesHalfWayLeavesTheEntryBefore() {
        write(writer, 7, 1);
        write(writer, 7, 2);
        write(writer, 7, 3);
        // The successor must learn from the file which slot is free.
        Slots successor = reader();
        successor.read();
        long[] before = contents();
        write(successor, 8, 4, 4);
        long[] after = contents();
        for (int written = 1; written <= after.length; written++) {
            words.put(0, before, before.length);
            words.put(1, Arrays.copyOfRange(after, 1, written), written - 1);
            assertThat(reader().read().body()).containsExactly(3);
        }
        words.put(0, after, after.length);
        assertThat(reader().read().definitions()).containsExactly(8);
    }

    @Test
    void noFlippedBitGivesAnOlderOrAnotherEntry() {
        write(writer, 7, 1, 1);
        write(writer, 7, 2, 2);
        int found = 0;
        for (int bit = 0; bit < 64 * words.size(); bit++) {
            words.set(bit / 64, words.get(bit / 64) ^ 1L << bit % 64);
            try {
                assertThat(reader().read().body()).containsExactly(2, 2);
            } catch (IllegalArgumentException e) {
                found++;
            }
            words.set(bit / 64, words.get(bit / 64) ^ 1L << bit % 64);
        }
        assertThat(found)
                .as("the seal, three lengths, the head, the definition, the body and the tail")
                .isEqualTo(64 * (4 + Slots.HEAD + 4));
    }

    @Test
    void anEntryThatDoesNotFitHidesTheOneBefore() {
        assertThat(writer.read()).isNull();
        write(writer, 7, new long[7]);
        assertThat(writer.wanted).isZero();
        write(writer, 7, new long[8]);
        assertThat(writer.wanted).isEqualTo(SLOT_WORDS + 1);
        assertThatThrownBy(writer::read).hasMessageContaining("outgrown");
        write(writer, 7, 5);
        assertThat(writer.read().body()).containsExactly(5);
    }
}
