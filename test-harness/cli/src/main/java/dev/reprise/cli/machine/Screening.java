package dev.reprise.cli.machine;

import dev.reprise.Platform;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs the self-test on each core in turn. A block of it counts for a core only if the thread was there before and after. */
public final class Screening {
    /** What a core's screening came to. */
    public enum Result {
        PASSED,
        FAILED,
        /** The thread could not be brought to the core, or kept there. */
        INCOMPLETE
    }

    /** One core's result. It stops at its first failure. */
    public record Finding(int core, Result result, long operations) {
        public boolean passed() {
            return result == Result.PASSED;
        }
    }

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
                findings.add(screen(platform, core, test.orElse(null), nanos / cores.length));
                advance.accept(1);
            }
            return findings;
        } finally {
            platform.release(Thread.currentThread());
        }
    }

    /** @param test null if no core could work its answers out */
    private static Finding screen(Platform platform, int core, @Nullable SelfTest test, long nanos) {
        Result result = platform.moveTo(core) ? Result.PASSED : Result.INCOMPLETE;
        long end = platform.nanoTime() + nanos;
        long rounds = 0;
        while (result == Result.PASSED && (rounds == 0 || platform.nanoTime() - end < 0)) {
            boolean passed = test != null && test.passes(rounds);
            if (platform.isOn(core)) {
                result = passed ? Result.PASSED : Result.FAILED;
                rounds += test == null ? 0 : 1;
            } else {
                result = Result.INCOMPLETE;
            }
        }
        return new Finding(core, result, rounds * SelfTest.OPERATIONS);
    }
}
