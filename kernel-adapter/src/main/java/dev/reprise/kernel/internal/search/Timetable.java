package dev.reprise.kernel.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;

/** Pieces on several cores, at times that keep every deadline, reserve and tie. */
public final class Timetable {
    private final Piece[][] byCore;

    /** @param byCore each core's pieces in order, whose earliest starts are a table */
    Timetable(Piece[][] byCore) {
        this.byCore = byCore;
        pieces().forEach(piece -> piece.start = piece.earliest);
    }

    public int cores() {
        return byCore.length;
    }

    /** One core's pieces, in order of time. */
    public List<Piece> piecesOn(int core) {
        return List.of(byCore[core]);
    }

    public Stream<Piece> pieces() {
        return Arrays.stream(byCore).flatMap(Arrays::stream);
    }

    /** Raises each task's reserve towards the one that it wants, as far as all its jobs have the slack. */
    public void widenReserves(int tasks, IntToLongFunction wanted) {
        findSlack();
        long[] possible = new long[tasks];
        Arrays.setAll(possible, wanted);
        List<Piece> lasts =
                pieces().filter(piece -> piece.weight >= 0 && piece.visit == 0).toList();
        lasts.forEach(piece -> possible[piece.task] = Math.min(possible[piece.task], piece.slack()));
        lasts.forEach(piece -> piece.reserve = possible[piece.task]);
    }

    /**
     * Reorders and moves the pieces for the most detection. Each tie is first turned into a window for either piece, so that the
     * cores can be improved one by one.
     *
     * @param effort about how many seconds to spend
     */
    public void improve(double effort) {
        pinSharedJobs();
        pieces().forEach(Timetable::narrow);
        long busy = Arrays.stream(byCore).filter(onCore -> onCore.length > 0).count();
        for (Piece[] onCore : byCore) {
            if (onCore.length > 0) {
                new Annealing(effort / (double) busy).improve(onCore);
            }
        }
        findSlack();
    }

    /** A job on several cores stays where it is, and every one of them keeps it the slack that the reserves up to it need. */
    private void pinSharedJobs() {
        List<Piece> byEnd = linkedByEnd();
        for (Piece piece : byEnd) {
            long delay = 0;
            for (Piece part : parts(piece)) {
                long pushed = part.before.equals(part) ? 0 : part.before.needed + part.before.length - part.start;
                delay = Math.max(delay, Math.max(part.reserve, pushed));
            }
            List<Piece> parts = parts(piece);
            for (Piece part : parts) {
                part.needed = part.start + delay;
                if (parts.size() > 1) {
                    part.notBefore = part.start;
                    part.notAfter = part.start;
                    part.reserve = delay;
                    part.endBy = part.end() + delay;
                }
            }
        }
    }

    /** The pieces are at their earliest, so what a tie has to spare goes to the piece that it keeps from being later. */
    private static void narrow(Piece piece) {
        for (Tie tie = piece.out; tie != null; tie = tie.nextOut) {
            if (!tie.isOrder()) {
                piece.notAfter = Math.min(piece.notAfter, tie.to.earliest - tie.lag);
            }
        }
        for (Tie tie = piece.in; tie != null; tie = tie.nextIn) {
            if (!tie.isOrder()) {
                piece.notBefore =
                        Math.max(piece.notBefore, tie.from.core < 0 ? tie.from.earliest + tie.lag : piece.start);
            }
        }
    }

    /** Sets each piece's latest start. A delay goes from core to core through the jobs that they share. */
    private void findSlack() {
        List<Piece> byEnd = linkedByEnd();
        for (int i = byEnd.size() - 1; i >= 0; i--) {
            List<Piece> parts = parts(byEnd.get(i));
            long end = byEnd.get(i).deadline;
            for (Piece part : parts) {
                end = part.after.equals(part) ? end : Math.min(end, part.after.latest);
            }
            for (Piece part : parts) {
                part.latest = end - part.length;
            }
        }
    }

    /** Tells each piece its neighbours, and returns those on their tasks' own cores. All that precede one come before it. */
    private List<Piece> linkedByEnd() {
        for (Piece[] onCore : byCore) {
            for (int i = 0; i < onCore.length; i++) {
                onCore[i].before = onCore[Math.max(0, i - 1)];
                onCore[i].after = onCore[Math.min(onCore.length - 1, i + 1)];
            }
        }
        return pieces().filter(piece -> piece.visit == 0)
                .sorted(Comparator.comparingLong(Piece::end))
                .toList();
    }

    /** A piece, and its job's visits to other cores. */
    private static List<Piece> parts(Piece piece) {
        return piece.out == null
                ? List.of(piece)
                : Stream.concat(
                                Stream.of(piece),
                                Stream.iterate(piece.out, tie -> tie != null, tie -> tie.nextOut)
                                        .filter(tie -> tie.pushes)
                                        .map(tie -> tie.to))
                        .toList();
    }
}
