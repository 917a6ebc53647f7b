package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs and outputs that are objects. */
class ObjectSignalsTest {
    record Point(double x, double y) {}

    static final class Box {
        double value;
    }

    static final class Follower implements ControlLaw {
        @Input(min = -100, max = 100)
        Point position = new Point(0, 0);

        @Input
        Optional<Point> sighting = Optional.empty();

        @Input
        List<Point> route = List.of();

        @Input
        Box box = new Box();

        @Input(min = 0, max = 9, allowNaN = true)
        double range;

        @Output
        Point[] targets = {};

        @Output
        Box total = new Box();

        @Output
        int swaps;

        private List<Point> followed = route;
        private transient Stage stage;

        @Override
        public void step(Tick tick) {
            swaps += route == followed ? 0 : 1;
            followed = route;
            total.value += box.value + (Double.isNaN(range) ? 0 : range) + (stage != null && stage.step() ? 1_000 : 0);
            box.value = -1;
            targets = Stream.concat(
                            Stream.of(position),
                            Stream.concat(sighting.stream(), route.stream().limit(1)))
                    .toArray(Point[]::new);
        }
    }

    private final Stage stage = new Stage(1);
    private final List<String> seen = new ArrayList<>();
    private final List<Point[]> kept = new ArrayList<>();
    private Consumer<Follower> sense = law -> {};
    private final Task<Follower> task = Task.of("follower", () -> {
                Follower law = new Follower();
                law.stage = stage;
                return law;
            })
            .period(Stage.PERIOD)
            .sense(law -> sense.accept(law))
            .actuate(law -> {
                seen.add(law.total.value + " " + law.swaps);
                kept.add(law.targets);
                law.total.value = 555;
            })
            .failSafe((law, failure) -> seen.add(failure.cause() + " " + failure.signal()))
            .build();
    private final Agent agent = stage.agent(task);

    private Verdict run(Consumer<Follower> inputs) {
        sense = inputs;
        stage.now += 50_000_000;
        return agent.run(task);
    }

    @Test
    void recordsOptionalsAndArraysCrossAndAnOutputThatIsKeptStaysAsItWas() {
        run(law -> law.position = new Point(1, 2));
        run(law -> law.sighting = Optional.of(new Point(3, 4)));
        run(law -> law.position = new Point(5, 6));

        assertThat(kept)
                .map(List::of)
                .containsExactly(
                        List.of(new Point(1, 2)),
                        List.of(new Point(1, 2), new Point(3, 4)),
                        List.of(new Point(5, 6), new Point(3, 4)));
    }

    @Test
    void neitherALawNorACallbackCanWriteTheOthersObjects() {
        Box mine = new Box();
        mine.value = 2;
        run(law -> law.box = mine);
        stage.fault(0, 50_000_000, Stage.STEP_NANOS);

        assertThat(run(law -> {})).isEqualTo(Verdict.RECOVERED);
        assertThat(mine.value).isEqualTo(2);
        assertThat(seen).containsExactly("2.0 0", "4.0 0");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 2_000})
    void theLawSeesANewObjectExactlyWhenSenseGivesOne(int points) {
        Supplier<List<Point>> route = () -> IntStream.range(0, points)
                .mapToObj(i -> new Point(i, 0))
                .collect(Collectors.toCollection(ArrayList::new));
        run(law -> law.route = route.get());
        run(law -> {});
        stage.fault(0, 50_000_000, Stage.STEP_NANOS);
        run(law -> law.route = route.get());
        run(law -> {});

        assertThat(seen).containsExactly("0.0 1", "0.0 1", "0.0 2", "0.0 2");
    }

    @Test
    void aLargeInputThatSenseChangesInPlaceIsSeenToChange() {
        List<Point> route = new ArrayList<>(Collections.nCopies(2_000, new Point(0, 0)));
        run(law -> law.route = route);
        run(law -> route.set(0, new Point(8, 8)));

        assertThat(kept).map(targets -> targets[1]).containsExactly(new Point(0, 0), new Point(8, 8));
    }

    @Test
    void aBadPartIsRejectedByItsPath() {
        run(law -> law.position = new Point(0, 101));
        run(law -> {
            law.position = new Point(0, 0);
            law.route = List.of(new Point(0, 0), new Point(Double.NaN, 0));
        });

        assertThat(seen).containsExactly("SENSOR position.y", "SENSOR route[1].x");
    }

    @Test
    void anInputThatAllowsNanStillHasItsRange() {
        run(law -> law.range = Double.NaN);
        run(law -> law.range = 10);
        run(law -> law.range = Double.POSITIVE_INFINITY);

        assertThat(seen).containsExactly("0.0 0", "SENSOR range", "SENSOR range");
    }

    @Test
    void anOutputsPartThatIsNotFiniteIsKeptFromTheActuator() {
        run(law -> law.box.value = Double.MAX_VALUE);

        assertThat(run(law -> {})).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(seen).last().asString().endsWith(" total.value");
    }

    static final class Aliased implements ControlLaw {
        @Input(min = 0, max = 9)
        double in;

        @Output
        double[] first = new double[1];

        @Output
        double[] second = first;

        @Override
        public void step(Tick tick) {
            second = in > 5 ? first : new double[] {-in};
            first[0] = in;
        }
    }

    @Test
    void outputsThatAreSometimesOneArrayGetTheirOwnValues() {
        Iterator<Integer> inputs = List.of(7, 2, 8).iterator();
        Task<Aliased> aliased = Task.of("aliased", Aliased::new)
                .period(Stage.PERIOD)
                .sense(law -> law.in = inputs.next())
                .actuate(law -> seen.add(law.first[0] + " " + law.second[0]))
                .build();
        Agent other = stage.agent(aliased);
        IntStream.range(0, 3).forEach(job -> other.run(aliased));

        assertThat(seen).containsExactly("7.0 7.0", "2.0 -2.0", "8.0 8.0");
    }
}
