package dev.reprise.kernel.internal.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** For each core, the pieces of its most frequent task. A search for a gap starts from one of them, and so skips most of a long table. */
final class Landmarks {
    private final long hyperperiod;
    private final List<List<Piece>> byCore;

    Landmarks(int cores, long hyperperiod) {
        this.hyperperiod = hyperperiod;
        byCore = new ArrayList<>(Collections.nCopies(cores, List.of()));
    }

    /** Takes note of a task that is in for good, by one piece of each of its jobs, all on one core. */
    void offer(List<Piece> pieces) {
        if (pieces.size() > byCore.get(pieces.get(0).core).size()) {
            byCore.set(pieces.get(0).core, pieces);
        }
    }

    /** The cursor, or a later piece of the same core that is due by this one's release. No gap before that can hold it. */
    Piece advance(Piece cursor, Piece piece) {
        List<Piece> marks = byCore.get(piece.core);
        if (marks.isEmpty() || piece.release < marks.get(0).deadline) {
            return cursor;
        }
        Piece mark = marks.get((int) ((piece.release - marks.get(0).deadline) / (hyperperiod / marks.size())));
        return mark.earliest > cursor.earliest ? mark : cursor;
    }
}
