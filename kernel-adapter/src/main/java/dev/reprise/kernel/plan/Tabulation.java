package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import dev.reprise.kernel.internal.search.Piece;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns timed pieces into a {@link Plan}. */
final class Tabulation {
    private final List<Timing> tasks;
    private final int userTasks;
    private final Piece[] order;
    private final double activation;
    private final List<Exposure> exposures;
    private final long hyperperiod;

    private record Summary(
            Timing timing,
            double detection,
            double detectionBackToBack,
            double detectionBound,
            double voteDetection,
            Duration latency,
            Duration slack,
            boolean restartFits)
            implements Plan.TaskPlan {}

    /** @param userTasks how many of the tasks are the user's; one more is the test slot */
    Tabulation(List<Timing> tasks, int userTasks, Piece[] order, double activation) {
        this.tasks = tasks;
        this.userTasks = userTasks;
        this.order = order;
        this.activation = activation;
        exposures = tasks.stream().map(task -> new Exposure(task, activation)).toList();
        hyperperiod = Periods.hyperperiod(tasks);
    }

    Plan plan(long setupNanos, long testNanos) {
        List<Plan.Slot> slots = new ArrayList<>();
        List<Plan.TestSlot> tests = new ArrayList<>();
        Map<Integer, List<Piece>> lastPieces = new HashMap<>();
        long free = 0;
        for (Piece piece : order) {
            if (piece.task == userTasks) {
                continue;
            }
            if (piece.start - free >= testNanos) {
                tests.add(new Plan.TestSlot(free, piece.start));
            }
            free = piece.start + piece.length;
            Timing task = tasks.get(piece.task);
            long run = task.isParallel() ? piece.length : task.wcet().toNanos();
            for (long start = piece.start; start < free; start += run) {
                slots.add(new Plan.Slot(
                        piece.task,
                        piece.job,
                        piece.weight > 0 || start > piece.start ? 2 : 1,
                        start,
                        start + run,
                        piece.slack()));
            }
            if (piece.weight >= 0) {
                lastPieces
                        .computeIfAbsent(piece.task, index -> new ArrayList<>())
                        .add(piece);
            }
        }
        if (hyperperiod - free >= testNanos) {
            tests.add(new Plan.TestSlot(free, hyperperiod));
        }
        List<Plan.TaskPlan> plans = IntStream.range(0, userTasks)
                .mapToObj(task -> summary(task, requireNonNull(lastPieces.get(task)), setupNanos))
                .toList();
        return new Plan(Duration.ofNanos(hyperperiod), plans, slots, tests, detectionAny());
    }

    private Plan.TaskPlan summary(int index, List<Piece> lastPieces, long setupNanos) {
        Timing task = tasks.get(index);
        Exposure exposure = exposures.get(index);
        long run = task.wcet().toNanos();
        double gap = lastPieces.stream()
                .mapToLong(piece -> piece.twin == null ? 0 : piece.start - piece.twin.start)
                .average()
                .orElse(0);
        long slack = lastPieces.stream().mapToLong(Piece::slack).min().orElse(0);
        return new Summary(
                task,
                exposure.detection(gap),
                exposure.detection((double) run),
                exposure.detection((double) (task.deadline().toNanos() - run - lastPieces.get(0).reserve)),
                exposure.voteDetection(),
                Duration.ofNanos(lastPieces.stream()
                        .mapToLong(piece -> piece.start + piece.length - piece.release)
                        .max()
                        .orElse(0)),
                Duration.ofNanos(slack),
                task.twice() && slack >= task.runsInTurnNanos() + setupNanos);
    }

    /** Follows the number of exposed operations, over all jobs, through the table. */
    private double detectionAny() {
        double exposed = tasks.stream()
                .filter(task -> task.twice() && !task.apart())
                .mapToDouble(task -> (double) task.operationCount())
                .sum();
        double missed = 0;
        long time = 0;
        for (Piece piece : order) {
            if (piece.weight != 0) {
                Exposure exposure = exposures.get(piece.task);
                double own = (double) tasks.get(piece.task).operationCount();
                missed += Math.pow(1 - activation, exposed) * (double) (piece.start - time);
                exposed -= piece.weight > 0 ? own : 0;
                missed += Math.pow(1 - activation, exposed)
                        * (piece.weight > 0 ? exposure.missedInSecond : exposure.missedInFirst);
                exposed += piece.weight < 0 ? own : 0;
                time = piece.start + piece.length;
            }
        }
        return 1 - (missed + Math.pow(1 - activation, exposed) * (double) (hyperperiod - time)) / (double) hyperperiod;
    }
}
