package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Throws from the platform, the callbacks, the law and the test tasks, at every point of a job and of its recovery. */
class ThrowingSeamsTest {
    private static final List<Error> ERRORS =
            List.of(new OutOfMemoryError(), new StackOverflowError(), new NoClassDefFoundError(), new AssertionError());

    /** It cannot even say what it is. */
    private static final class Mute extends RuntimeException {
        private static final long serialVersionUID = 1L;

        @Override
        public String getMessage() {
            throw new OutOfMemoryError();
        }
    }

    private final Set<String> kinds = new TreeSet<>();
    private Drill<?> drill;

    private void start(String law, Placement placement, Protection protection, Guard guard) {
        drill = new Drill<>(
                DrillLaws.named(law),
                task -> task.placement(placement)
                        .protection(protection)
                        .guard(guard)
                        .checkpointInterval(1),
                agent -> agent.testTask(
                        () -> {
                            drill.atPoint.accept("test task");
                            return true;
                        },
                        Duration.ofNanos(1_000)));
    }

    @ParameterizedTest
    @CsvSource({
        "plain, SAME_CORE, TEM, ALWAYS",
        "plain, CROSS_CORE, TED, ON_ERROR",
        "objects, CROSS_CORE, TEM, ON_ERROR",
        "saving, SAME_CORE, TED, ON_ERROR",
        "saving, PARALLEL, TEM, ALWAYS"
    })
    void aThrowAtAnyOnePointLeavesExactlyOneVerdict(
            String law, Placement placement, Protection protection, Guard guard) {
        start(law, placement, protection, guard);
        for (Drill.Scene scene : Drill.Scene.values()) {
            for (int point = 0, points = 1; point < points; point++) {
                int chosen = point;
                points = Math.max(points, play(scene, (each, kind) -> each == chosen, point));
                assertThat(drill.complaints).as("%s, point %d", scene, point).isEmpty();
            }
            // A recovery's length varies with what has been learned, so a count of points can pass over a rare one.
            int[] moves = {0};
            play(scene, (each, kind) -> kind.equals("moveTo") && moves[0]++ == 0, 0);
            assertThat(drill.complaints).as("%s, its first move", scene).isEmpty();
        }
        assertThat(kinds).contains("sense", "step", "actuate", "fail-safe", "nanoTime", "moveTo", "isOn", "test task");
    }

    @Property(tries = 60, seed = "1")
    void throwsAtManyPointsLeaveExactlyOneVerdictAndAQuorumBehindEachDelivery(
            @ForAll long seed, @ForAll Placement placement) {
        SplittableRandom random = new SplittableRandom(seed);
        start(
                List.of("plain", "objects", "saving").get(random.nextInt(3)),
                placement,
                random.nextBoolean() ? Protection.TEM : Protection.TED,
                Guard.ON_ERROR);
        for (int job = 0; job < 100; job++) {
            int oneIn = 1 << random.nextInt(6);
            play(
                    Drill.Scene.values()[random.nextInt(Drill.Scene.LASTING_FAULT.ordinal())],
                    (point, kind) -> random.nextInt(oneIn) == 0,
                    job);
            assertThat(drill.complaints).isEmpty();
        }
    }

    /** Returns how many points the job and the time after it had. */
    private int play(Drill.Scene scene, BiPredicate<Integer, String> throwsAt, int variety) {
        drill.renew();
        drill.play(Drill.Scene.CALM);
        int[] points = {0};
        int[] ended = {0};
        drill.atPoint = kind -> {
            if (throwsAt.test(points[0]++, kind)) {
                kinds.add(kind);
                if (variety % 5 < ERRORS.size()) {
                    throw ERRORS.get(variety % 5);
                }
                throw new Mute();
            }
            ended[0] += kind.equals("step") ? 1 : 0;
        };
        if (drill.play(scene).actuated()) {
            assertThat(ended[0]).as("the steps behind a delivery").isGreaterThanOrEqualTo(2 * drill.stepsEachRun());
        }
        drill.agent.idle(drill.now() + Drill.PERIOD_NANOS / 10);
        drill.atPoint = kind -> {};
        drill.renew();
        assertThat(drill.play(Drill.Scene.CALM))
                .as("the next job, which failed for %s", drill.failures)
                .isEqualTo(Verdict.DELIVERED);
        return points[0];
    }
}
