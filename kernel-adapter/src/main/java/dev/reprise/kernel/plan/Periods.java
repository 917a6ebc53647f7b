package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The hyperperiod of a task set, which periods make it too long, and shorter ones that do not. */
final class Periods {
    /** The most slots that a table may have. */
    static final int MOST_SLOTS = 200_000;

    /** Rounding aims well below that, where it can. */
    private static final int FEW_SLOTS = 50_000;

    private static final double LEAST_SHARE = 0.85;
    private static final long TOO_LONG = Long.MAX_VALUE / 16;

    private Periods() {}

    /** The least common multiple of the periods, or a very large number if that would overflow. */
    static long hyperperiod(List<Timing> tasks) {
        return tasks.stream().mapToLong(task -> task.period().toNanos()).reduce(1, Periods::multiple);
    }

    static boolean tooLong(List<Timing> tasks) {
        return slots(tasks, hyperperiod(tasks)) > MOST_SLOTS;
    }

    /** The tasks whose periods inflate the hyperperiod: those left over when the others are added, most agreeable first. */
    static List<Timing> atFault(List<Timing> tasks) {
        Map<Long, List<Timing>> left = tasks.stream()
                .collect(Collectors.groupingBy(task -> task.period().toNanos(), TreeMap::new, Collectors.toList()));
        long hyperperiod = 1;
        double slotsEachNano = 0;
        while (!left.isEmpty()) {
            long sofar = hyperperiod;
            Comparator<Long> byGrowth =
                    Comparator.comparingLong(period -> sofar == 1 ? significant(period) : multiple(sofar, period));
            long next = Collections.min(left.keySet(), byGrowth);
            hyperperiod = multiple(hyperperiod, next);
            slotsEachNano += slots(requireNonNull(left.get(next)), next) / (double) next;
            if (hyperperiod == TOO_LONG || slotsEachNano * (double) hyperperiod > MOST_SLOTS) {
                break;
            }
            left.remove(next);
        }
        return tasks.stream()
                .filter(task -> left.containsKey(task.period().toNanos()))
                .toList();
    }

    /** The tasks with periods that divide a short hyperperiod, each at most 15% shorter; empty if there are none such. */
    static Optional<List<Timing>> rounded(List<Timing> tasks) {
        long longest =
                tasks.stream().mapToLong(task -> task.period().toNanos()).max().orElse(1);
        long shortest =
                tasks.stream().mapToLong(task -> task.period().toNanos()).min().orElse(1);
        long unit = shortest < 100_000 ? 1 : 1_000;
        List<Timing> best = null;
        double least = Double.POSITIVE_INFINITY;
        for (long hyperperiod : smooth(unit, (long) ((double) longest * LEAST_SHARE), longest * 100)) {
            double slots = slots(tasks, hyperperiod);
            if (slots > MOST_SLOTS) {
                break;
            }
            List<Timing> fitted = fit(tasks, hyperperiod, unit);
            // Few changes, small ones, and a short table.
            double cost = slots > FEW_SLOTS ? tasks.size() : slots / FEW_SLOTS * 0.01;
            for (int i = 0; i < fitted.size(); i++) {
                double change = 1
                        - (double) fitted.get(i).period().toNanos()
                                / (double) tasks.get(i).period().toNanos();
                cost += change == 0 ? 0 : 0.05 + change;
            }
            if (fitted.size() == tasks.size() && cost < least && !tooLong(fitted)) {
                least = cost;
                best = fitted;
            }
        }
        return Optional.ofNullable(best);
    }

    /** As many of the tasks as take a divisor of the hyperperiod, up to the first that does not. */
    private static List<Timing> fit(List<Timing> tasks, long hyperperiod, long unit) {
        TreeSet<Long> divisors = new TreeSet<>(List.of(unit));
        for (int prime : new int[] {2, 3, 5, 7}) {
            for (long divisor : List.copyOf(divisors)) {
                for (long next = divisor * prime; hyperperiod % next == 0; next *= prime) {
                    divisors.add(next);
                }
            }
        }
        List<Timing> fitted = new ArrayList<>();
        for (Timing task : tasks) {
            Long period = divisors.floor(task.period().toNanos());
            if (period == null
                    || (double) period < LEAST_SHARE * (double) task.period().toNanos()) {
                break;
            }
            fitted.add(task.shortenedTo(period));
        }
        return fitted;
    }

    /** The multiples of a unit within a range that have only small factors, and so many divisors. */
    private static List<Long> smooth(long unit, long least, long most) {
        TreeSet<Long> numbers = new TreeSet<>();
        for (long odd : new long[] {1, 3, 7, 9, 21, 27, 63, 81, 189}) {
            for (long fives = odd * unit; fives <= most; fives *= 5) {
                for (long number = fives; number <= most; number *= 2) {
                    numbers.add(number);
                }
            }
        }
        return List.copyOf(numbers.tailSet(least));
    }

    private static double slots(List<Timing> tasks, long hyperperiod) {
        if (hyperperiod == TOO_LONG) {
            return Double.POSITIVE_INFINITY;
        }
        return tasks.stream()
                .mapToDouble(task -> (task.twice() && !task.isParallel() ? 2.0 : 1.0)
                        * (double) hyperperiod
                        / (double) task.period().toNanos())
                .sum();
    }

    /** A number without its trailing zeros, so that round ones come first. */
    private static long significant(long number) {
        return number % 10 == 0 ? significant(number / 10) : number;
    }

    private static long multiple(long a, long b) {
        long factor = b / BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValue();
        return a >= TOO_LONG / factor ? TOO_LONG : a * factor;
    }
}
