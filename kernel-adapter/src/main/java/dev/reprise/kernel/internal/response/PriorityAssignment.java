package dev.reprise.kernel.internal.response;

import dev.reprise.kernel.internal.search.Demand;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tasks with their priorities, and the cores of those that have been placed. Immutable. */
public final class PriorityAssignment {
    private final List<Demand> demands;
    private final int[] priorities;
    private final int cores;
    private final List<List<Integer>> levels;
    private final List<Integer> producersFirst;
    private final int[][] places;

    /** With no task placed. A larger priority preempts a smaller. */
    public PriorityAssignment(List<Demand> demands, int[] priorities, int cores) {
        this.demands = demands;
        this.priorities = priorities.clone();
        this.cores = cores;
        List<Integer> tasks = IntStream.range(0, demands.size()).boxed().toList();
        levels = List.copyOf(tasks.stream()
                .collect(Collectors.groupingBy(
                        task -> priorities[task],
                        () -> new TreeMap<>(Comparator.<Integer>reverseOrder()),
                        Collectors.toList()))
                .values());
        producersFirst = Demand.producersFirst(demands, tasks);
        places = new int[demands.size()][0];
    }

    private PriorityAssignment(PriorityAssignment other, int[][] places) {
        demands = other.demands;
        priorities = other.priorities;
        cores = other.cores;
        levels = other.levels;
        producersFirst = other.producersFirst;
        this.places = places;
    }

    public List<Demand> demands() {
        return demands;
    }

    public int priority(int task) {
        return priorities[task];
    }

    /** How many cores there are. */
    public int cores() {
        return cores;
    }

    /** A task's own core, and then its partners. Empty until it is placed. */
    public int[] coresOf(int task) {
        return places[task].clone();
    }

    /** With every task on core 0. */
    public PriorityAssignment onOneCore() {
        int[][] all = new int[demands.size()][];
        Arrays.fill(all, new int[1]);
        return new PriorityAssignment(this, all);
    }

    PriorityAssignment with(int task, int[] chosen) {
        int[][] all = places.clone();
        all[task] = chosen;
        return new PriorityAssignment(this, all);
    }

    boolean isPlaced(int task) {
        return places[task].length > 0;
    }

    int home(int task) {
        return places[task][0];
    }

    /** The tasks of each priority, from the highest. */
    List<List<Integer>> levels() {
        return levels;
    }

    List<Integer> producersFirst() {
        return producersFirst;
    }
}
