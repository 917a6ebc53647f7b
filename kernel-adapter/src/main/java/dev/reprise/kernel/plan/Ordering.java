package dev.reprise.kernel.plan;

import dev.reprise.kernel.internal.search.Annealing;
import dev.reprise.kernel.internal.search.Insertion;
import dev.reprise.kernel.internal.search.Piece;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The search for an order of a task set's slots that meets every deadline, with as much of the wanted reserves as fits. */
final class Ordering {
    private final List<Timing> tasks;
    private final long setupNanos;
    private final List<List<Piece>> pieces = new ArrayList<>();

    Ordering(List<Timing> tasks, double activation, long setupNanos) {
        this.tasks = tasks;
        this.setupNanos = setupNanos;
        long hyperperiod = Periods.hyperperiod(tasks);
        for (Timing task : tasks) {
            pieces.add(piecesOf(pieces.size(), task, hyperperiod, 1 - new Exposure(task, activation).missed()));
        }
    }

    /** Whether a quick search finds any order, with the least reserves. */
    boolean quicklyFeasible() {
        return search(0, 0.05) != null;
    }

    /** The best order found, with its pieces timed; or null. */
    Piece @Nullable [] best() {
        Piece[] order = search(1, 0.3);
        if (order == null
                && tasks.stream().anyMatch(task -> task.wantedReserveNanos(setupNanos) > task.leastReserveNanos())) {
            order = withWhatFits();
        } else if (order == null) {
            order = search(0, 1);
        }
        if (order != null) {
            new Annealing().improve(order);
        }
        return order;
    }

    /** Finds the largest share of the wanted reserves that all tasks can have, then gives each task what is left over. */
    private Piece @Nullable [] withWhatFits() {
        Piece[] order = search(0, 1);
        double share = 0;
        for (double step = 0.5; order != null && step > 0.1; step /= 2) {
            Piece[] roomier = search(share + step, 0.05);
            share += roomier == null ? 0 : step;
            order = roomier == null ? order : roomier;
        }
        if (order != null) {
            Annealing.packEarly(order);
            for (int i = 0; i < tasks.size(); i++) {
                long possible = lastPieces(i).mapToLong(Piece::slack).min().orElse(0);
                reserve(i, Math.min(possible, tasks.get(i).wantedReserveNanos(setupNanos)));
            }
        }
        return order;
    }

    private Piece @Nullable [] search(double shareOfWanted, double effort) {
        for (int i = 0; i < tasks.size(); i++) {
            long least = tasks.get(i).leastReserveNanos();
            reserve(i, least + (long) (shareOfWanted * (double) (tasks.get(i).wantedReserveNanos(setupNanos) - least)));
        }
        Comparator<List<Piece>> byDeadline = Comparator.comparingLong(task -> task.get(0).deadline);
        Comparator<List<Piece>> longestFirst = Comparator.comparingLong(task -> -task.get(0).length);
        for (Comparator<List<Piece>> first :
                List.of(byDeadline.thenComparing(longestFirst), longestFirst.thenComparing(byDeadline))) {
            for (Insertion.Style style : Insertion.Style.values()) {
                Piece[] order = Insertion.order(pieces.stream().sorted(first).toList(), style);
                if (order != null) {
                    return order;
                }
            }
        }
        Piece[] order = pieces.stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(piece -> piece.release + piece.deadline))
                .toArray(Piece[]::new);
        return new Annealing().repair(order, effort) ? order : null;
    }

    private void reserve(int task, long nanos) {
        lastPieces(task).forEach(piece -> piece.reserve = nanos);
    }

    private Stream<Piece> lastPieces(int task) {
        return pieces.get(task).stream().filter(piece -> piece.weight >= 0);
    }

    private static List<Piece> piecesOf(int index, Timing task, long hyperperiod, double weight) {
        List<Piece> all = new ArrayList<>();
        for (int job = 0; job < hyperperiod / task.period().toNanos(); job++) {
            long release = job * task.period().toNanos();
            long deadline = release + task.deadline().toNanos();
            if (task.apart()) {
                Piece first =
                        new Piece(index, job, release, deadline, task.wcet().toNanos(), -weight);
                Piece second =
                        new Piece(index, job, release, deadline, task.wcet().toNanos(), weight);
                first.twin = second;
                second.twin = first;
                all.addAll(List.of(first, second));
            } else {
                all.add(new Piece(index, job, release, deadline, task.workNanos(), 0));
            }
        }
        return all;
    }
}
