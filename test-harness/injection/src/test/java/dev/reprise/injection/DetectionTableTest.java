package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Defect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.selftest.units.Units;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each cell of the table of what lets a result out, with faults in the arithmetic itself. */
class DetectionTableTest {
    private static Loop<Filter> loop(int cores, Protection protection, Placement placement, Guard guard) {
        Loop<Filter> loop = new Loop<>(
                Filter.class,
                cores,
                task -> task.protection(protection).placement(placement).guard(guard));
        // A new filter multiplies by zeros, which masks the fault.
        IntStream.range(0, 4).forEach(job -> loop.run());
        return loop;
    }

    @ParameterizedTest
    @CsvSource({
        "TEM, NEVER, 1, RECOVERED, 1",
        "TED, NEVER, 1, RECOVERED, 1",
        "TEM, ON_ERROR, 1, FAIL_SAFE, 0",
        "TED, ON_ERROR, 1, FAIL_SAFE, 0",
        "TEM, ON_ERROR, 2, RECOVERED, 0",
        "TED, ON_ERROR, 2, RECOVERED, 0"
    })
    void aPermanentFaultBetweenTheReplicasFoolsTheVoteButNotTheGuard(
            Protection protection, Guard guard, int cores, Verdict verdict, long wrong) {
        Loop<Filter> loop = loop(cores, protection, Placement.SAME_CORE, guard);
        assertThat(loop.runWithFaultBetweenReplicas(0, Strike.FOR_EVER)).isEqualTo(verdict);
        assertThat(loop.wrongJobs).isEqualTo(wrong);
    }

    @ParameterizedTest
    @CsvSource({
        "SAME_CORE, ON_ERROR, DELIVERED, 1",
        "SAME_CORE, ALWAYS, RECOVERED, 0",
        "CROSS_CORE, NEVER, RECOVERED, 0"
    })
    void aFaultFromBeforeTheJobNeedsTheGuardOrASecondCore(
            Placement placement, Guard guard, Verdict verdict, long wrong) {
        Loop<Filter> loop = loop(3, Protection.TEM, placement, guard);
        loop.fault(0, 0, Strike.FOR_EVER);
        assertThat(loop.run()).isEqualTo(verdict);
        assertThat(loop.wrongJobs).isEqualTo(wrong);
    }

    @ParameterizedTest
    @EnumSource(names = {"TED", "TEM"})
    void acrossCoresATransientIsRetriedAndAThirdCoreDecidesTheRest(Protection protection) {
        for (int faulty = 0; faulty < 2; faulty++) {
            Loop<Filter> loop = loop(3, protection, Placement.CROSS_CORE, Guard.ON_ERROR);
            loop.fault(faulty, Strike.AT_NEXT_USE, 2_000);
            assertThat(loop.run()).isEqualTo(Verdict.RECOVERED);
            assertThat(loop.story)
                    .singleElement()
                    .asString()
                    .contains("core " + faulty + " disagreed")
                    .doesNotContain("restarted");
            loop.restart(more -> {});
            loop.fault(faulty, 0, Strike.FOR_EVER);
            assertThat(loop.run()).isEqualTo(Verdict.RECOVERED);
            assertThat(loop.story.toString()).contains("restarted on core 2", "core " + faulty + " goes to diagnosis");
            assertThat(loop.wrongJobs).isZero();
            assertThat(loop.agent.health().degraded()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void withTwoCoresBlameFallsOnTheOneThatFailsItsTestsAndTheTaskGoesOnDegraded(int faulty) {
        Loop<Filter> loop = loop(2, Protection.TEM, Placement.CROSS_CORE, Guard.ON_ERROR);
        loop.fault(faulty, 0, Strike.FOR_EVER);
        assertThat(List.of(loop.run(), loop.run())).containsExactly(Verdict.RECOVERED, Verdict.DELIVERED);
        assertThat(loop.wrongJobs).isZero();
        assertThat(loop.agent.health().degraded()).isTrue();
        assertThat(loop.agent.health().core(1 - faulty).state()).isEqualTo(Health.CoreState.HEALTHY);
    }

    @ParameterizedTest
    @CsvSource({
        "CROSS_CORE, ON_ERROR, FAIL_SAFE, 0",
        "PARALLEL, ON_ERROR, FAIL_SAFE, 0",
        "CROSS_CORE, NEVER, DELIVERED, 1"
    })
    void theGuardStandsInForASecondCoreThatAFaultHasTakenAway(
            Placement placement, Guard guard, Verdict verdict, long wrong) {
        Loop<Filter> loop = loop(2, Protection.TEM, placement, guard);
        loop.fault(1, 0, Strike.FOR_EVER);
        IntStream.range(0, 3).forEach(job -> loop.run());
        assertThat(loop.agent.health().degraded()).isTrue();
        loop.fault(0, Strike.AT_NEXT_USE, Strike.FOR_EVER);
        assertThat(loop.run()).isEqualTo(verdict);
        assertThat(loop.wrongJobs).isEqualTo(wrong);
    }

    @Test
    void failsSafeWhenTwoCoresDisagreeAndBothPassTheGuard() {
        Loop<Filter> loop = loop(2, Protection.TEM, Placement.CROSS_CORE, Guard.ON_ERROR);

        // Past the jobs that the known answers have.
        IntStream.range(0, 300).forEach(job -> loop.run());

        // A fault that only this job's first operands activate, so that no test finds it.
        long[] first = {0, 0};
        Defect rare = (operation, a, b, correct, width) -> {
            first[1] = first[0]++ == 0 ? a ^ b : first[1];
            return (a ^ b) == first[1] ? correct ^ 1L << 50 : correct;
        };
        loop.rig.processor().strike(Strike.permanent(1, FaultUnit.FLOAT_MULTIPLY, rare, Strike.AT_NEXT_USE));
        assertThat(loop.run()).as(() -> loop.story.toString()).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(loop.story.toString()).contains("no core failed its tests").doesNotContain("diagnosis");
    }

    @ParameterizedTest
    @EnumSource(FaultUnit.class)
    void theSelfTestFindsEveryFaultOfEveryBitAndItsAnswersCannotComeFromAFaultyUnit(FaultUnit unit) {
        VirtualProcessor processor = new VirtualProcessor();
        Units units = new RewritingLoader(getClass().getClassLoader(), processor, false)
                .twinsOf(NativeUnits.class, Units.class)
                .get();
        SelfTest test = SelfTest.calibrate(units).orElseThrow();
        for (Effect effect : Effect.values()) {
            for (int bit = 0; bit < Long.SIZE; bit++) {
                processor.strike(Strike.permanent(0, unit, new BitDefect(effect, bit, 0.5, bit), 0));
                assertThat(test.passes(bit) && test.passes(bit + 100))
                        .as("bit %d %s", bit, effect)
                        .isFalse();
            }
        }
        assertThat(SelfTest.calibrate(units)).isEmpty();
        processor.strike(null);
        assertThat(test.passes(0)).isTrue();
    }
}
