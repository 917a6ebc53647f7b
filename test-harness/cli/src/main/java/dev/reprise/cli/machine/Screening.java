package dev.reprise.cli.machine;

import dev.reprise.Platform;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.units.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** Runs the self-test on each core in turn. */
public final class Screening {
    /** One core's result. It stops at its first failure. */
    public record Finding(int core, boolean passed, long operations) {}

    private Screening() {}

    public static List<Finding> of(Platform platform, Units units, long nanos, LongConsumer advance) {
        int[] cores = platform.cores();
        try {
            // Any core that works the answers out rightly can vouch for them.
            Optional<SelfTest> test = Arrays.stream(cores)
                    .filter(platform::moveTo)
                    .mapToObj(core -> SelfTest.calibrate(units))
                    .flatMap(Optional::stream)
                    .findFirst();
            List<Finding> findings = new ArrayList<>();
            for (int core : cores) {
                boolean passed = platform.moveTo(core) && test.isPresent();
                long end = platform.nanoTime() + nanos / cores.length;
                long rounds = 0;
                while (passed && (rounds == 0 || platform.nanoTime() - end < 0)) {
                    passed = test.orElseThrow().passes(rounds++);
                }
                findings.add(new Finding(core, passed, rounds * SelfTest.OPERATIONS));
                advance.accept(1);
            }
            return findings;
        } finally {
            platform.release();
        }
    }
}
