package dev.reprise.kernel.plan;

import dev.reprise.Placement;
import dev.reprise.kernel.internal.search.Piece;
import dev.reprise.kernel.internal.search.Timetable;
import dev.reprise.kernel.plan.Plan.Slot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns timed pieces into a {@link Plan}. */
final class Tabulation {
    private final List<Timing> tasks;
    private final long hyperperiod;
    private final double activation;
    private final List<Detection> detections;
    private final Chains chains;

    /** Each core's pieces, without those that only keep time free for tests. */
    private final List<List<Piece>> byCore;

    /** For each task, the last piece of each job on its own core. */
    private final List<List<Piece>> jobs = new ArrayList<>();

    /** For each task, its first job's pieces on other cores. */
    private final List<List<Piece>> visits = new ArrayList<>();

    Tabulation(List<Timing> tasks, Timetable table, long hyperperiod, double activation) {
        this.tasks = tasks;
        this.hyperperiod = hyperperiod;
        this.activation = activation;
        detections = tasks.stream().map(task -> new Detection(task, activation)).toList();
        chains = new Chains(tasks);
        byCore = IntStream.range(0, table.cores())
                .mapToObj(core -> table.piecesOn(core).stream()
                        .filter(piece -> piece.task < tasks.size())
                        .toList())
                .toList();
        for (int task = 0; task < tasks.size(); task++) {
            jobs.add(new ArrayList<>());
            visits.add(new ArrayList<>());
        }
        for (Piece piece : pieces().toList()) {
            if (piece.visit == 0 && piece.weight >= 0) {
                jobs.get(piece.task).add(piece);
            } else if (piece.visit > 0 && piece.job == 0) {
                visits.get(piece.task).add(piece);
            }
        }
    }

    private record Summary(
            Timing timing,
            int core,
            List<Integer> partners,
            double detection,
            double detectionBackToBack,
            double detectionBound,
            double voteDetection,
            Duration latency,
            Duration slack,
            boolean restartFits,
            Duration jitter,
            Optional<Duration> age)
            implements Plan.TaskPlan {}

    Plan.Tables tables(long setupNanos, long testNanos) {
        return new Plan.Tables(
                Duration.ofNanos(hyperperiod),
                IntStream.range(0, tasks.size())
                        .mapToObj(task -> summary(task, setupNanos))
                        .toList(),
                pieces().flatMap(this::slots)
                        .sorted(Comparator.comparingLong(Slot::startNanos).thenComparingInt(Slot::replica))
                        .toList(),
                byCore.stream().map(onCore -> tests(onCore, testNanos)).toList(),
                byCore.stream()
                        .filter(onCore -> !onCore.isEmpty())
                        .mapToDouble(this::detectionAny)
                        .average()
                        .orElse(0));
    }

    private Stream<Piece> pieces() {
        return byCore.stream().flatMap(List::stream);
    }

    /** A cross-core job's own piece is both its runs. The second is a slot of this core only if no partner is planned. */
    private Stream<Slot> slots(Piece piece) {
        Timing task = tasks.get(piece.task);
        if (!task.twice() || task.placement() != Placement.CROSS_CORE || piece.visit > 0) {
            return Stream.of(slot(piece, piece.weight > 0 ? 2 : 1 + piece.visit, piece.start, piece.end()));
        }
        long moved = piece.start + task.wcet().toNanos();
        return Stream.of(slot(piece, 1, piece.start, moved), slot(piece, 2, moved, piece.end()))
                .limit(visits.get(piece.task).isEmpty() ? 2 : 1);
    }

    private static Slot slot(Piece piece, int replica, long start, long end) {
        return new Slot(piece.task, piece.job, replica, piece.core, start, end, piece.slack());
    }

    private List<Plan.TestSlot> tests(List<Piece> onCore, long testNanos) {
        List<Plan.TestSlot> gaps = new ArrayList<>();
        long free = 0;
        for (Piece piece : onCore) {
            gaps.add(new Plan.TestSlot(free, piece.start));
            free = piece.end();
        }
        gaps.add(new Plan.TestSlot(free, hyperperiod));
        return gaps.stream()
                .filter(gap -> gap.endNanos() - gap.startNanos() >= testNanos)
                .toList();
    }

    private Plan.TaskPlan summary(int index, long setupNanos) {
        Timing task = tasks.get(index);
        Detection chances = detections.get(index);
        List<Piece> own = jobs.get(index);
        long run = task.wcet().toNanos();
        double gap =
                own.stream().mapToLong(job -> job.start - start(job)).average().orElse(0);
        long slack = own.stream().mapToLong(Piece::slack).min().orElse(0);
        LongSummaryStatistics starts =
                own.stream().mapToLong(job -> start(job) - job.release).summaryStatistics();
        return new Summary(
                task,
                own.get(0).core,
                visits.get(index).stream()
                        .sorted(Comparator.comparingInt(piece -> piece.visit))
                        .map(piece -> piece.core)
                        .toList(),
                chances.detection(gap),
                chances.detection((double) run),
                chances.detection((double) (task.deadline().toNanos() - own.get(0).length - own.get(0).reserve)),
                chances.voteDetection(),
                Duration.ofNanos(own.stream()
                        .mapToLong(job -> job.end() - job.release)
                        .max()
                        .orElse(0)),
                Duration.ofNanos(slack),
                task.twice() && slack >= task.runsInTurnNanos() + setupNanos,
                Duration.ofNanos(starts.getMax() - starts.getMin()),
                task.links().stream()
                        .map(link -> Duration.ofNanos(age(own, jobs.get(chains.placeOf(link)))))
                        .max(Comparator.naturalOrder()));
    }

    /** Each of the consumer's jobs takes the outputs of the last that has ended, which may be of the cycle before. */
    private long age(List<Piece> consumer, List<Piece> producer) {
        long age = 0;
        long sensed = start(producer.get(producer.size() - 1)) - hyperperiod;
        int next = 0;
        for (Piece job : consumer) {
            while (next < producer.size() && producer.get(next).end() <= start(job)) {
                sensed = start(producer.get(next++));
            }
            age = Math.max(age, start(job) - sensed);
        }
        return age;
    }

    private static long start(Piece lastOfJob) {
        return lastOfJob.twin == null ? lastOfJob.start : lastOfJob.twin.start;
    }

    /** Follows the number of exposed operations, over all jobs, through one core's table. */
    private double detectionAny(List<Piece> onCore) {
        double exposed = onCore.stream()
                .filter(piece -> piece.job == 0)
                .map(piece -> tasks.get(piece.task))
                .filter(task -> task.twice() && !task.apart())
                .mapToDouble(task -> (double) task.operationCount())
                .sum();
        double missed = 0;
        long time = 0;
        for (Piece piece : onCore) {
            if (piece.weight != 0) {
                Detection chances = detections.get(piece.task);
                double own = (double) tasks.get(piece.task).operationCount();
                missed += Math.pow(1 - activation, exposed) * (double) (piece.start - time);
                exposed -= piece.weight > 0 ? own : 0;
                missed += Math.pow(1 - activation, exposed)
                        * (piece.weight > 0 ? chances.missedInSecond : chances.missedInFirst);
                exposed += piece.weight < 0 ? own : 0;
                time = piece.start + tasks.get(piece.task).wcet().toNanos();
            }
        }
        return 1 - (missed + Math.pow(1 - activation, exposed) * (double) (hyperperiod - time)) / (double) hyperperiod;
    }
}
