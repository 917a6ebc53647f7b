package dev.reprise.kernel.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** How full each core is while tasks are being placed, and so which cores the next should try. */
public final class Loads {
    /** How many sets of partners are tried with each core. */
    private static final int PARTNER_SETS = 2;

    private static final double FULL = 1 + 1e-9;

    private final List<Demand> demands;
    private final double[] loads;
    private final int[] homes;

    public Loads(List<Demand> demands, int cores) {
        this.demands = demands;
        loads = new double[cores];
        homes = new int[demands.size()];
    }

    /**
     * The cores to try for a task whose producers are placed, each followed by its partners. A consumer tries its producers' first,
     * where a delay keeps their order.
     *
     * @param spread whether the emptiest core comes first, or the fullest
     */
    public List<int[]> choices(int task, boolean spread) {
        Demand demand = demands.get(task);
        List<Integer> ranked = IntStream.range(0, loads.length)
                .boxed()
                .sorted(Comparator.comparingDouble(core -> spread ? loads[core] : -loads[core]))
                .toList();
        Set<Integer> own = new LinkedHashSet<>();
        demand.feeds().forEach(feed -> own.add(homes[feed.producer()]));
        own.addAll(demand.core() < 0 ? ranked : List.of(demand.core()));
        List<int[]> choices = new ArrayList<>();
        boolean triedEmpty = false;
        for (int home : own) {
            if (loads[home] + demand.load() <= FULL && !(triedEmpty && loads[home] == 0)) {
                triedEmpty |= loads[home] == 0;
                choices.addAll(withPartners(demand, home, ranked));
            }
        }
        return choices;
    }

    /** Places a task on one of its choices. */
    public void add(int task, int[] chosen) {
        homes[task] = chosen[0];
        for (int i = 0; i < chosen.length; i++) {
            loads[chosen[i]] +=
                    i == 0 ? demands.get(task).load() : demands.get(task).visitLoad();
        }
    }

    private List<int[]> withPartners(Demand demand, int home, List<Integer> ranked) {
        if (demand.partners() == 0) {
            return List.of(new int[] {home});
        }
        List<Integer> others = ranked.stream()
                .filter(core -> core != home && loads[core] + demand.visitLoad() <= FULL)
                .toList();
        return IntStream.range(0, Math.min(PARTNER_SETS, others.size() - demand.partners() + 1))
                .mapToObj(skipped -> IntStream.rangeClosed(0, demand.partners())
                        .map(i -> i == 0 ? home : others.get(skipped + i - 1))
                        .toArray())
                .toList();
    }
}
