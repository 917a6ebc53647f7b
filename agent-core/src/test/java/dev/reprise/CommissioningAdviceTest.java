package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each refusal of a law gives advice, and a job is delivered once that advice has been followed. Advice that is code is taken from the message. */
class CommissioningAdviceTest {
    private static final Pattern CALL = Pattern.compile("\\.(scratch|constant)\\(\"([^\"]+)\"\\)");

    private final Stage stage = new Stage(2);

    abstract static class Law implements ControlLaw {
        @Input(min = 0, max = 1)
        double in = 0.5;

        @Output
        double out;
    }

    static final class Holder extends Law {
        final Object part;

        Holder(Object part) {
            this.part = part;
        }

        @Override
        public void step(Tick tick) {
            if (part instanceof int[] counts) {
                counts[0]++;
            }
            out = in;
        }
    }

    static final class Stamps extends Law {
        long stamp;

        @Override
        public void step(Tick tick) {
            stamp = System.nanoTime();
            out = in;
        }
    }

    static final class Timed extends Law {
        private final boolean ticks;

        Timed(boolean ticks) {
            this.ticks = ticks;
        }

        @Override
        public void step(Tick tick) {
            out = ticks ? tick.timeNanos() : System.nanoTime();
        }
    }

    static final class Counts extends Law {
        static int shared;
        private final boolean own;
        int calls;

        Counts(boolean own) {
            this.own = own;
        }

        @Override
        public void step(Tick tick) {
            out = own ? calls++ : shared++;
        }
    }

    static final class Logs extends Law {
        static int steps;

        @Override
        public void step(Tick tick) {
            steps++;
            out = in;
        }
    }

    static class Picky implements ControlLaw {
        @Input
        double in = 0.5;

        @Override
        public void step(Tick tick) {
            check(in);
        }

        static void check(double value) {
            if (value < 0.499 || value > 0.501) {
                throw new ArithmeticException();
            }
        }
    }

    static final class Ranged implements ControlLaw {
        @Input(min = 0.499, max = 0.501)
        double in = 0.5;

        @Override
        public void step(Tick tick) {
            Picky.check(in);
        }
    }

    static final class Undefined implements ControlLaw {
        @Output
        double out;

        @Override
        public void step(Tick tick) {
            out = Double.NaN;
        }
    }

    static final class MayBeUndefined implements ControlLaw {
        @Output(allowNonFinite = true)
        double out;

        @Override
        public void step(Tick tick) {
            out = Double.NaN;
        }
    }

    static final class Grows implements ControlLaw {
        @Output
        double[] out;

        Grows(double[] first) {
            out = first;
        }

        @Override
        public void step(Tick tick) {
            out = new double[2 + (int) (tick.job() % 2)];
        }
    }

    static final class FixedEvents implements ControlLaw {
        @Input(event = true)
        final List<Double> seen;

        FixedEvents(List<Double> seen) {
            this.seen = seen;
        }

        @Override
        public void step(Tick tick) {}
    }

    private static <L extends ControlLaw> Task.Builder<L> task(Supplier<L> factory) {
        return Task.of("law", factory).period(Stage.PERIOD).stateLimit(1_024);
    }

    private String refusal(Task.Builder<?> task) {
        return catchThrowableOfType(IllegalArgumentException.class, () -> stage.agent(task.build()))
                .getMessage();
    }

    private void delivers(Task.Builder<?> settings) {
        Task<?> task = settings.build();
        Agent agent = stage.agent(task);
        assertThat(List.of(agent.run(task), agent.run(task)))
                .as(stage.story(agent))
                .containsOnly(Verdict.DELIVERED);
    }

    private void follow(Task.Builder<?> refused, String advice, Task.Builder<?>... waysOut) {
        assertThat(refusal(refused)).contains(advice);
        Arrays.stream(waysOut).forEach(this::delivers);
    }

    static Stream<Named<Supplier<ControlLaw>>> refusedWithCode() {
        int[] shared = {0};
        Thread thread = Thread.currentThread();
        return Stream.of(
                Named.of("a thread", () -> new Holder(thread)),
                Named.of("a closed class", () -> new Holder(new Random(1))),
                Named.of("too much state", () -> new Holder(new double[200])),
                Named.of("a shared object that changes", () -> new Holder(shared)),
                Named.of("a clock that reaches no result", Stamps::new));
    }

    @ParameterizedTest
    @MethodSource("refusedWithCode")
    void eachCallThatAMessageSpellsOutIsAWayOut(Supplier<ControlLaw> factory) {
        assertThat(CALL.matcher(refusal(task(factory))).results())
                .isNotEmpty()
                .allSatisfy(call -> delivers(
                        call.group(1).equals("scratch")
                                ? task(factory).scratch(call.group(2))
                                : task(factory).constant(call.group(2))));
    }

    @Test
    void noMessageAdvisesScratchForAnOutput() {
        assertThat(refusal(task(() -> new Timed(false)))).doesNotContainPattern(CALL);
    }

    @Test
    void aLawWhoseResultsVaryRunsOnceTheyDoNot() {
        Holder only = new Holder(null);
        follow(task(() -> new Timed(false)), "Take the time from Tick", task(() -> new Timed(true)));
        follow(task(() -> new Counts(false)), "Make that an instance field", task(() -> new Counts(true)));
        follow(task(() -> only), "make a new one on every call", task(() -> new Holder(null)));
        follow(
                task(() -> new Holder(System.nanoTime())),
                "must give the same state every time",
                task(() -> new Holder(1L)));
    }

    @Test
    void stateThatCannotBeKeptRunsOnceItCan() {
        Supplier<Holder> large = () -> new Holder(new double[200]);
        follow(task(large), "raise that limit", task(large).stateLimit(4_096));
        follow(
                task(large).constant("prat"),
                "Write it as messages do",
                task(large).constant("part"),
                task(large).constant(Holder.class.getName() + "#part"));
        Supplier<List<Double>> owner = () -> new ArrayList<>(List.of(1.0));
        follow(
                task(() -> new Holder(owner.get().subList(0, 0))),
                "Keep the owner itself, or a copy",
                task(() -> new Holder(owner.get())),
                task(() -> new Holder(new ArrayList<>(owner.get().subList(0, 0)))));
    }

    @Test
    void aLawThatNeverCompletesRunsOnceItDoes() {
        follow(
                task(Picky::new),
                "give each @Input a range, or give the task samples",
                task(Ranged::new),
                task(Picky::new).samples((law, job) -> law.in = 0.5));
        follow(task(Undefined::new), "@Output(allowNonFinite = true)", task(MayBeUndefined::new));
        follow(task(() -> new Grows(new double[1])), "leave the field null there", task(() -> new Grows(null)));
    }

    @Test
    void aLawThatWritesAStaticRunsCrossCore() {
        follow(
                task(Logs::new).placement(Placement.PARALLEL),
                "or use cross-core",
                task(Logs::new).placement(Placement.CROSS_CORE));
    }

    @Test
    void aFinalListOfEventsRunsOnceItCanBeEmptied() {
        follow(
                task(() -> new FixedEvents(List.of())),
                "must hold an ArrayList",
                task(() -> new FixedEvents(new ArrayList<>())));
    }
}
