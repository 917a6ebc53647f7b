package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CommissioningTest {
    abstract static class Law implements ControlLaw {
        @Input(min = 0, max = 1)
        double in;

        @Output
        double out;
    }

    static final class ReadsClock extends Law {
        @Override
        public void step(Tick tick) {
            out = System.nanoTime();
        }
    }

    static final class ReadsSlowClock extends Law {
        long stamp;

        @Override
        public void step(Tick tick) {
            stamp = System.currentTimeMillis();
        }
    }

    static final class CountsInAStatic extends Law {
        static int calls;
        int seen;

        @Override
        public void step(Tick tick) {
            seen = calls++;
        }
    }

    static final class HidesStateInScratch extends Law {
        transient double total;

        @Override
        public void step(Tick tick) {
            total += in + 1;
            out = total;
        }
    }

    static final class Holder extends Law {
        final Object[] parts;

        Holder(Object part) {
            parts = new Object[] {part};
        }

        @Override
        public void step(Tick tick) {
            if (parts[0] instanceof int[] counts) {
                counts[0]++;
            } else if (parts[0] instanceof double[] values) {
                parts[0] = new double[values.length + 1];
            } else if (parts[0] instanceof String) {
                throw new ArithmeticException("always");
            }
        }
    }

    static Stream<Arguments> refusals() {
        int[] shared = {0};
        Holder only = new Holder(null);
        return Stream.of(
                refusal(ReadsClock::new, "differ in signal out"),
                refusal(ReadsSlowClock::new, "signal stamp"),
                refusal(CountsInAStatic::new, "differ in signal seen"),
                refusal(HidesStateInScratch::new, "static or transient field"),
                refusal(() -> new Holder(Thread.currentThread()), "field parts[0] holds a java.lang.Thread"),
                refusal(() -> new Holder(new Random()), "--add-opens java.base/java.util=ALL-UNNAMED"),
                refusal(
                        () -> new Holder(shared),
                        "field parts[0] holds a int[] that all instances share, and it changes"),
                refusal(
                        () -> new Holder(new double[300_000]),
                        "field parts[0] takes the state past its state-limit of 2"),
                refusal(
                        () -> new Holder(new long[] {System.nanoTime()}),
                        "two new instances differ in signal parts[0][0]"),
                refusal(() -> new Holder("throws"), "no job completed"),
                refusal(() -> only, "same instance twice"));
    }

    private static Arguments refusal(Supplier<ControlLaw> factory, String message) {
        return Arguments.of(message, factory);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refusals")
    void refusesWhatCannotBeProtectedAndNamesThePlace(String message, Supplier<ControlLaw> factory) {
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .task(Task.of("law", factory).period(Stage.PERIOD).build());
        assertThatThrownBy(builder::start)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("task law: ")
                .hasMessageContaining(message);
    }

    @Test
    void callsNoCallbackAndLeavesTheStateAsNew() {
        List<Double> calls = new ArrayList<>();
        Task<Adder> task = Task.of("adder", Adder::new)
                .period(Stage.PERIOD)
                .sense(law -> calls.add(law.input = 3))
                .actuate(law -> calls.add(law.sum))
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            assertThat(calls).isEmpty();
            agent.run(task);
            assertThat(calls).containsExactly(3.0, 3.0);
        }
    }

    /** Its state takes an array only on one input, which no random draw hits. */
    static final class Rare extends Law {
        double[] buffer;

        @Override
        public void step(Tick tick) {
            buffer = in == 0.123 ? new double[3] : null;
        }
    }

    @Test
    void aShapeFirstSeenLaterIsDelivered() {
        Task<Rare> rare = Task.of("rare", Rare::new)
                .period(Stage.PERIOD)
                .sense(law -> law.in = 0.123)
                .build();

        assertThat(new Stage(1).agent(rare).run(rare)).isEqualTo(Verdict.DELIVERED);
    }

    static final class Lazy implements ControlLaw {
        private static final Stage SLOW = new Stage(1);

        @Input
        Character.UnicodeScript mode = Character.UnicodeScript.LATIN;

        private final int[][] profiles = new int[Character.UnicodeScript.values().length][];

        @Override
        public void step(Tick tick) {
            // As on a cold JVM, the first job takes more than the whole budget.
            SLOW.now += tick.job() == 0 ? 900_000_000 : 0;
            profiles[mode.ordinal()] = new int[1];
        }
    }

    @Test
    void everyModeIsExploredHoweverLongTheFirstJobTakes() {
        Iterator<Character.UnicodeScript> modes =
                List.of(Character.UnicodeScript.values()).iterator();
        Task<Lazy> task = Task.of("lazy", Lazy::new)
                .period(Stage.PERIOD)
                .sense(law -> law.mode = modes.next())
                .build();
        Agent agent = Lazy.SLOW.agent(task);
        while (modes.hasNext()) {
            assertThat(agent.run(task).actuated()).isTrue();
        }
    }
}
