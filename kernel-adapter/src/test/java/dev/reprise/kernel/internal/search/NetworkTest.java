package dev.reprise.kernel.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NetworkTest {
    private final Network network = new Network(2);

    private static Piece piece(int core, long length, long reserve) {
        Piece piece = new Piece(0, 0, core, 0, 100, length, 0);
        piece.reserve = reserve;
        return Network.admit(piece);
    }

    @Test
    void aPieceFitsOnlyIfItLeavesTheReserveOfTheOneBefore() {
        Piece first = piece(0, 30, 20);
        assertThat(network.link(first, network.head(0))).isTrue();
        assertThat(List.of(Network.room(piece(0, 50, 0), first), Network.room(piece(0, 51, 0), first)))
                .containsExactly(0L, -1L);
        assertThat(network.link(piece(0, 51, 0), first)).isFalse();
    }

    @Test
    void aTieBoundsPiecesOnOtherCoresBothWaysAndCanBeUndone() {
        Piece producer = piece(0, 30, 0);
        Piece consumer = piece(1, 40, 0);
        assertThat(network.link(producer, network.head(0)) && network.link(consumer, network.head(1)))
                .isTrue();
        int mark = network.mark();
        assertThat(network.tie(producer, consumer, 30, false)).isTrue();
        assertThat(List.of(consumer.earliest, producer.allowed)).containsExactly(30L, 30L);
        assertThat(network.tie(consumer, producer, -29, false))
                .as("at least 30 after it, and at most 29")
                .isFalse();
        network.undo(mark);
        assertThat(List.of(consumer.earliest, producer.earliest, producer.allowed))
                .containsExactly(0L, 0L, 70L);
    }
}
