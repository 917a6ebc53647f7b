package dev.reprise.kernel.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for any table that meets the demands, by {@link Insertion} of the tasks in one order after another. It counts work, not
 * time, so the same demands always give the same table.
 */
public final class Search {
    /** The work of a search at full effort: about a second. */
    public static final long WORK = 60_000_000;

    private static final int MOST_RESTARTS = 2_000;

    private final List<Demand> demands;
    private final int cores;
    private final long hyperperiod;
    private final SplittableRandom random = new SplittableRandom(1);
    private long work;

    /** The task for which the last try found no place. */
    private int stuck;

    /** @param demands whose feeds form no cycle */
    public Search(List<Demand> demands, int cores, long hyperperiod) {
        this.demands = demands;
        this.cores = cores;
        this.hyperperiod = hyperperiod;
    }

    /**
     * A table with every piece at its earliest start, or null.
     *
     * @param effort the share of {@link #WORK} after which it gives up, though never before it has tried each style once
     */
    public @Nullable Timetable find(double effort) {
        long budget = (long) (effort * WORK);
        List<List<Integer>> orders = orders();
        for (int round = 0; round < orders.size() * Math.min(2, cores) && (work < budget || effort >= 1); round++) {
            for (Insertion.Style style : Insertion.Style.values()) {
                Timetable table = insert(orders.get(round % orders.size()), style, round < orders.size());
                if (table != null) {
                    return table;
                }
            }
        }
        return cores == 1 && demands.stream().noneMatch(Demand::isTied)
                ? repair(effort)
                : restart(new ArrayList<>(orders.get(0)), (int) (effort * MOST_RESTARTS), budget);
    }

    /** The work done so far. */
    public long work() {
        return work;
    }

    /**
     * Changes an order for the next try: the task that found no place goes earlier, and one other anywhere. After Joslin and Clements,
     * "Squeaky Wheel" Optimization.
     */
    public static void promote(List<Integer> order, int stuck, SplittableRandom random) {
        int place = order.indexOf(stuck);
        order.add(random.nextInt(Math.max(1, place)), order.remove(place));
        order.add(random.nextInt(order.size()), order.remove(random.nextInt(order.size())));
    }

    private List<List<Integer>> orders() {
        Comparator<Demand> byDeadline = Comparator.comparingLong(Demand::deadline);
        Comparator<Demand> longestFirst = Comparator.comparingLong(demand -> -demand.length());
        Comparator<Demand> heaviestFirst = Comparator.comparingDouble(demand -> -demand.load());
        return List.of(byDeadline.thenComparing(longestFirst), longestFirst.thenComparing(byDeadline), heaviestFirst)
                .stream()
                .limit(cores == 1 ? 2 : 3)
                .map(order -> IntStream.range(0, demands.size())
                        .boxed()
                        .sorted(Comparator.comparing(demands::get, order))
                        .toList())
                .toList();
    }

    private @Nullable Timetable restart(List<Integer> order, int times, long budget) {
        Timetable table = null;
        for (int i = 0; i < times && table == null && work < budget; i++) {
            promote(order, stuck, random);
            Insertion.Style[] styles = Insertion.Style.values();
            table = insert(order, styles[random.nextInt(styles.length)], random.nextBoolean());
        }
        return table;
    }

    private @Nullable Timetable repair(double effort) {
        if (demands.stream().mapToLong(demand -> hyperperiod / demand.period()).sum() > Annealing.MOST_TO_REPAIR) {
            return null;
        }
        List<Piece> pieces = new ArrayList<>();
        for (int task = 0; task < demands.size(); task++) {
            for (int job = 0; job < hyperperiod / demands.get(task).period(); job++) {
                pieces.addAll(demands.get(task).pieces(task, job, new int[1]));
            }
        }
        pieces.sort(Comparator.comparingLong(piece -> piece.release + piece.deadline));
        Piece[] order = pieces.toArray(new Piece[0]);
        Annealing annealing = new Annealing(effort);
        boolean repaired = annealing.repair(order);
        work += annealing.work();
        if (!repaired) {
            return null;
        }
        long time = 0;
        for (Piece piece : order) {
            piece.earliest = Math.max(time, piece.release);
            time = piece.earliest + piece.length;
        }
        return new Timetable(new Piece[][] {order});
    }

    /** @param spread whether a task tries the emptiest core first, or the fullest */
    private @Nullable Timetable insert(List<Integer> order, Insertion.Style style, boolean spread) {
        Insertion insertion = new Insertion(demands, cores, hyperperiod, style);
        Loads loads = new Loads(demands, cores);
        stuck = -1;
        for (int task : Demand.producersFirst(demands, order)) {
            int[] chosen = null;
            for (int[] choice : loads.choices(task, spread)) {
                chosen = chosen == null && insertion.add(task, choice) ? choice : chosen;
            }
            if (chosen == null) {
                stuck = task;
                break;
            }
            loads.add(task, chosen);
        }
        work += insertion.work() + 100L * demands.size();
        return stuck < 0 ? insertion.timetable() : null;
    }
}
