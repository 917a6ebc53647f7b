package dev.reprise.kernel.plan;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A task as a test states it, in microseconds, so that a check need not ask the planner what was wanted. */
record Spec(
        String name,
        long period,
        long wcet,
        long deadline,
        long guard,
        Protection protection,
        Placement placement,
        int replicas,
        long reserve,
        long maxJitter,
        int criticality,
        List<Input> inputs) {
    /** In place of a reserve, a limit on jitter or a greatest age. */
    static final long UNSET = -1;

    record Input(int producer, long maxAge) {}

    static Duration micros(long count) {
        return Duration.ofNanos(count * 1_000);
    }

    static Timing task(String name, long period, long wcet) {
        return Timing.of(name, micros(period), micros(wcet));
    }

    static Planner planner(List<Timing> tasks) {
        Planner planner = new Planner();
        tasks.forEach(planner::task);
        return planner;
    }

    static Planner planner(Timing... tasks) {
        return planner(List.of(tasks));
    }

    /** So many seeds, times the property {@code reprise.plans}. */
    static LongStream seeds(int count) {
        return LongStream.range(0, (long) count * Integer.getInteger("reprise.plans", 1));
    }

    /** Two to seven tasks with every kind of setting, which load so many cores from lightly to too much. */
    static List<Spec> randomSet(SplittableRandom random, int cores) {
        List<Spec> specs = new ArrayList<>();
        int count = random.nextInt(2, 8);
        double load = cores * random.nextDouble(0.1, 0.9);
        for (int task = 0; task < count; task++) {
            long period = new long[] {100, 150, 200, 300, 300, 600}[random.nextInt(6)];
            long wcet = 1 + random.nextLong(Math.max(1, Math.min(period / 4, (long) (load * period / count))));
            Protection protection = Protection.values()[random.nextInt(3)];
            Placement placement = protection == Protection.NONE || random.nextBoolean()
                    ? Placement.SAME_CORE
                    : Placement.values()[random.nextInt(3)];
            specs.add(new Spec(
                    "t" + task,
                    period,
                    wcet,
                    period - (random.nextBoolean() ? 0 : random.nextLong(period / 3)),
                    random.nextInt(4) == 0 ? random.nextLong(1, 12) : 0,
                    protection,
                    placement,
                    placement == Placement.PARALLEL && protection == Protection.TEM ? random.nextInt(2, 4) : 2,
                    random.nextBoolean() ? UNSET : random.nextLong(20),
                    random.nextInt(4) == 0 ? random.nextLong(3) * random.nextLong(40) : UNSET,
                    random.nextInt(3),
                    randomInputs(random, specs)));
        }
        return specs;
    }

    private static List<Input> randomInputs(SplittableRandom random, List<Spec> earlier) {
        List<Input> inputs = new ArrayList<>();
        for (int producer = 0; producer < earlier.size(); producer++) {
            long period = earlier.get(producer).period;
            if (random.nextInt(5) == 0) {
                inputs.add(new Input(producer, random.nextBoolean() ? UNSET : random.nextLong(period / 2, 2 * period)));
            }
        }
        return inputs;
    }

    static List<Timing> timings(List<Spec> specs) {
        return specs.stream().map(Spec::timing).toList();
    }

    private Timing timing() {
        Timing task = task(name, period, wcet)
                .deadline(micros(deadline))
                .guardTime(micros(guard))
                .protection(protection)
                .placement(placement)
                .replicas(replicas)
                .criticality(criticality);
        task = reserve == UNSET ? task : task.reserve(micros(reserve));
        task = maxJitter == UNSET ? task : task.maxJitter(micros(maxJitter));
        for (Input input : inputs) {
            task = input.maxAge == UNSET
                    ? task.after("t" + input.producer)
                    : task.after("t" + input.producer, micros(input.maxAge));
        }
        return task;
    }

    /** The reserve that the manual promises under this protection. */
    long leastReserve(Protection planned) {
        return planned == Protection.NONE ? 0 : Math.max(Math.max(0, reserve), planned == Protection.TEM ? wcet : 0);
    }
}
