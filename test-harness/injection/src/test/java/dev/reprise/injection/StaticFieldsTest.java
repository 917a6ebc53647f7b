package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Tick;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.TrialRunner;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The agent accepts a static field that no result depends on. No trial may see what another did to one. */
class StaticFieldsTest {
    /** As a library's clock, which the law sets from its tick. */
    public static final class Clocked implements ControlLaw {
        private static double clock = -1;

        @Output
        double seconds;

        @Override
        public void step(Tick tick) {
            clock = tick.timeSeconds();
            // The reference dawdles, which gives that of another trial the time to set the clock.
            if (!(getClass().getClassLoader() instanceof RewritingLoader)) {
                LockSupport.parkNanos(10_000);
            }
            seconds = clock;
        }
    }

    /** It keeps what it has worked out, also when a fault has spoiled that. */
    public static final class Remembering implements ControlLaw {
        private static final Map<Integer, Long> SQUARES = new HashMap<>();
        private static long[] cubes = new long[1];

        @Input(min = 1, max = 1_000)
        int input;

        @Output
        long sum;

        @Override
        public void step(Tick tick) {
            long number = input;
            cubes = input < cubes.length ? cubes : Arrays.copyOf(cubes, 1_001);
            if (cubes[input] == 0) {
                cubes[input] = number * number * number;
            }
            sum = SQUARES.computeIfAbsent(input, key -> number * number) + cubes[input];
        }
    }

    /** Its gains are a dashboard's to set. */
    public static final class Tuned implements ControlLaw {
        static double gain = 1;
        static Trim trim = new Trim();

        @Output
        double volts;

        static final class Trim {
            double offset;
        }

        @Override
        public void step(Tick tick) {
            volts = gain + trim.offset;
        }
    }

    @Test
    void aCampaignHasTheTunableValuesThatItsTestHasSet() {
        Set<Double> outputs = ConcurrentHashMap.newKeySet();
        Tuned.gain = 5;
        Tuned.trim.offset = 0.5;
        Campaign.of(Tuned.class)
                .plant(seed -> new Plant<Tuned>() {
                    @Override
                    public void sense(Tuned law) {}

                    @Override
                    public void actuate(Tuned law) {
                        outputs.add(law.volts);
                    }
                })
                .fault(Fault.permanent())
                .trials(10)
                .run()
                .assertNoWrongOutput();
        assertThat(outputs).containsExactly(5.5);
    }

    @Test
    void aSimulatedLawsDateIsTheSameOnAnyDay() {
        Loop<Tuned> loop = new Loop<>(Tuned.class, 1, task -> {});
        assertThat(loop.host.mapping(loop.task).clock().epochMillis)
                .isEqualTo(Instant.parse("2026-01-01T00:00:00Z").toEpochMilli());
    }

    @Test
    void trialsOnSeveralThreadsDoNotShareAClock() {
        SetupBuilder<Clocked> setup = new SetupBuilder<>(Clocked.class).fault(Fault.memory().model);
        setup.task().placement(Placement.CROSS_CORE);
        try (Lab lab = new Lab()) {
            assertThat(lab.run(setup.build(), 0, 1, 60).count(TrialOutcome.WRONG_OUTPUT))
                    .isZero();
        }
        assertThat(Clocked.clock).isEqualTo(-1);
    }

    @Test
    void whatAFaultLeavesInACacheReachesNoLaterTrial() {
        Setup setup = new SetupBuilder<>(Remembering.class)
                .fault(Fault.permanent().activation(1).model)
                .build();
        VirtualProcessor processor = new VirtualProcessor();
        TrialRunner runner =
                new TrialRunner(setup, new RewritingLoader(getClass().getClassLoader(), processor, false), processor);
        Supplier<List<TrialResult>> trials = () -> LongStream.range(0, 40)
                .mapToObj(trial -> runner.run(trial, null))
                .toList();
        List<TrialResult> first = trials.get();
        assertThat(first).anyMatch(trial -> trial.outcome() == TrialOutcome.WRONG_OUTPUT);
        assertThat(trials.get()).isEqualTo(first);
        // A fault in no unit spoils nothing itself.
        assertThat(LongStream.range(0, 40)
                        .mapToObj(trial ->
                                runner.run(Fault.hang().model, trial, null).outcome()))
                .doesNotContain(TrialOutcome.WRONG_OUTPUT);
        assertThat(runner.isSpoiled()).isFalse();
    }
}
