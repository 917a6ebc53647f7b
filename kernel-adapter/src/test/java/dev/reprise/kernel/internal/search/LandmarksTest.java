package dev.reprise.kernel.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LandmarksTest {
    private static Piece piece(int core, long release, long deadline) {
        return Network.admit(new Piece(0, 0, core, release, deadline, 10, 0));
    }

    @Test
    void skipsToTheLastPieceThatIsDueByAReleaseButNeverBackOrToAnotherCore() {
        Landmarks landmarks = new Landmarks(2, 300);
        List<Piece> frequent = List.of(piece(0, 0, 80), piece(0, 100, 180), piece(0, 200, 280));
        landmarks.offer(frequent);
        landmarks.offer(List.of(piece(0, 0, 300)));
        Piece head = Network.admit(Piece.instant(0, 300));
        Piece later = piece(0, 150, 300);
        assertThat(List.of(
                        landmarks.advance(head, piece(0, 79, 300)),
                        landmarks.advance(head, piece(0, 279, 300)),
                        landmarks.advance(head, piece(0, 280, 300)),
                        landmarks.advance(later, piece(0, 279, 300)),
                        landmarks.advance(head, piece(1, 280, 300))))
                .containsExactly(head, frequent.get(1), frequent.get(2), later, head);
    }
}
