package dev.reprise.kernel.internal.response;

import dev.reprise.kernel.internal.search.Demand;
import dev.reprise.kernel.internal.search.Loads;
import dev.reprise.kernel.internal.search.Search;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for cores with which the {@link ResponseAnalysis} holds, a task at a time and the heaviest first. It counts work, not time. */
public final class Partition {
    private static final int MOST_RESTARTS = 2_000;

    private final PriorityAssignment unplaced;
    private final long faultInterval;
    private final SplittableRandom random = new SplittableRandom(1);
    private long work;
    private long budget;

    /** The task for which the last try found no core. */
    private int stuck;

    public Partition(PriorityAssignment unplaced, long faultInterval) {
        this.unplaced = unplaced;
        this.faultInterval = faultInterval;
    }

    /**
     * Every task's cores, or null. With more effort it makes the same tries, and then more.
     *
     * @param effort the share of {@link Search#WORK} after which it gives up
     */
    public @Nullable PriorityAssignment find(double effort) {
        if (unplaced.cores() == 1) {
            return holds(unplaced.onOneCore()) ? unplaced.onOneCore() : null;
        }
        budget = (long) (effort * Search.WORK);
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, unplaced.demands().size()).boxed().toList());
        order.sort(
                Comparator.comparingDouble(task -> -unplaced.demands().get(task).load()));
        PriorityAssignment placed = place(order, true, false);
        if (placed != null && holds(placed)) {
            return placed;
        }
        for (int i = 0; i < 2 + effort * MOST_RESTARTS && work < budget; i++) {
            placed = place(order, i % 2 == 0, true);
            if (placed != null) {
                return placed;
            } else if (i > 0) {
                Search.promote(order, stuck, random);
            }
        }
        return null;
    }

    /** The work done so far. */
    public long work() {
        return work;
    }

    /**
     * @param spread whether a task tries the emptiest core first, or the fullest
     * @param checked whether each choice is analysed, or only the load counts
     */
    private @Nullable PriorityAssignment place(List<Integer> order, boolean spread, boolean checked) {
        PriorityAssignment placed = unplaced;
        Loads loads = new Loads(unplaced.demands(), unplaced.cores());
        for (int task : Demand.producersFirst(unplaced.demands(), order)) {
            int[] chosen = null;
            for (int[] choice : loads.choices(task, spread)) {
                if (chosen == null && (!checked || (work < budget && holds(placed.with(task, choice))))) {
                    chosen = choice;
                }
            }
            if (chosen == null) {
                stuck = task;
                return null;
            }
            placed = placed.with(task, chosen);
            loads.add(task, chosen);
        }
        return placed;
    }

    private boolean holds(PriorityAssignment assignment) {
        ResponseAnalysis analysis = new ResponseAnalysis(assignment, faultInterval, Set.of());
        work += analysis.work();
        return analysis.holds();
    }
}
