package dev.reprise.internal.standby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordWriter;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class SlotsTest {
    private static final int SLOT_WORDS = 18;

    private final ByteBuffer bytes = ByteBuffer.allocateDirect((int) Slots.bytesFor(SLOT_WORDS));
    private final Slots writer = new Slots(bytes);

    private static boolean write(Slots slots, long definition, long... body) {
        RecordWriter definitions = new RecordWriter(1).put(definition);
        return slots.write(
                new long[Slots.HEAD],
                definitions,
                Seal.of(definitions.words(), 1),
                body,
                body.length,
                Seal.of(body, body.length),
                new RecordWriter(1).put(9));
    }

    private byte[] contents() {
        byte[] copy = new byte[bytes.capacity()];
        bytes.get(0, copy);
        return copy;
    }

    @Test
    void aWriterThatDiesHalfWayLeavesTheEntryBefore() {
        write(writer, 7, 1);
        write(writer, 7, 2);
        write(writer, 7, 3);
        // The successor must learn from the file which slot is free.
        Slots successor = new Slots(bytes);
        successor.read();
        byte[] before = contents();
        write(successor, 8, 4, 4);
        byte[] after = contents();
        for (int written = Long.BYTES; written <= after.length; written++) {
            bytes.put(0, before).put(Long.BYTES, after, Long.BYTES, written - Long.BYTES);
            assertThat(new Slots(bytes).read().body()).containsExactly(3);
        }
        bytes.put(0, after);
        assertThat(new Slots(bytes).read().definitions()).containsExactly(8);
    }

    @Test
    void noFlippedBitGivesAnOlderOrAnotherEntry() {
        write(writer, 7, 1, 1);
        write(writer, 7, 2, 2);
        int found = 0;
        for (int bit = 0; bit < 8 * bytes.capacity(); bit++) {
            bytes.put(bit / 8, (byte) (bytes.get(bit / 8) ^ 1 << bit % 8));
            try {
                assertThat(new Slots(bytes).read().body()).containsExactly(2, 2);
            } catch (IllegalArgumentException e) {
                found++;
            }
            bytes.put(bit / 8, (byte) (bytes.get(bit / 8) ^ 1 << bit % 8));
        }
        assertThat(found)
                .as("the seal, three lengths, the head, the definition, the body and the tail")
                .isEqualTo(64 * (4 + Slots.HEAD + 4));
    }

    @Test
    void anEntryThatDoesNotFitHidesTheOneBefore() {
        assertThat(writer.read()).isNull();
        assertThat(write(writer, 7, new long[7])).isTrue();
        assertThat(write(writer, 7, new long[8])).isFalse();
        assertThatThrownBy(writer::read).hasMessageContaining("raise its state-limit");
        write(writer, 7, 5);
        assertThat(writer.read().body()).containsExactly(5);
    }
}
