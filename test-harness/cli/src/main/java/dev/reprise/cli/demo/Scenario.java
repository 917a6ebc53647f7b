package dev.reprise.cli.demo;

import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.internal.base.text.Durations;
import java.util.List;
import java.util.stream.IntStream;

/** The fault that strikes during one stop. Each spoils the floating-point multiplier of the first core. */
enum Scenario {
    TRANSIENTS("a series of transient faults"),
    INTERMITTENT("an intermittent fault"),
    PERMANENT("a permanent fault");

    private static final int FIRST_JOB = 250;
    private static final int JOBS_BETWEEN_TRANSIENTS = 130;
    private static final long[] TRANSIENT_NANOS = {30_000, 15_000, 60_000, 45_000, 25_000, 90_000, 70_000};

    /** A bit of the exponent, so that a spoiled product is 16 times too large or too small. */
    private static final BitDefect DEFECT = new BitDefect(Effect.FLIPPED, 54, 0.5, 1);

    final String description;

    Scenario(String description) {
        this.description = description;
    }

    /** A fault, the job of the stop in which it begins, and what it is in words. */
    record Fault(int job, Strike strike, String description) {}

    /** Each waits for the core's next operation, so that it hits. */
    List<Fault> faults(int core) {
        return switch (this) {
            case TRANSIENTS ->
                IntStream.range(0, TRANSIENT_NANOS.length)
                        .mapToObj(i -> fault(
                                i,
                                core,
                                TRANSIENT_NANOS[i],
                                Strike.FOR_EVER,
                                "for " + Durations.format((double) TRANSIENT_NANOS[i])))
                        .toList();
            case INTERMITTENT -> List.of(fault(0, core, 80_000, 190_000, "for 80 µs in every 270 µs, from now on"));
            case PERMANENT -> List.of(fault(0, core, Strike.FOR_EVER, Strike.FOR_EVER, "for good"));
        };
    }

    private static Fault fault(int place, int core, long active, long benign, String when) {
        Strike strike =
                new Strike(core, FaultUnit.FLOAT_MULTIPLY, DEFECT, Strike.AT_NEXT_USE, () -> active, () -> benign);
        return new Fault(
                FIRST_JOB + place * JOBS_BETWEEN_TRANSIENTS, strike, "core " + core + "'s multiplier fails " + when);
    }
}
