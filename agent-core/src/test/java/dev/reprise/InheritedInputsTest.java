package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each process has its own objects, so one with the contents that the last process had is the same object to the law. */
class InheritedInputsTest {
    @TempDir
    Path directory;

    private final Stage stage = new Stage(2);
    private final List<String> news = new ArrayList<>();

    record Point(double x, double y) {}

    record Route(String name, List<Point> points) {
        static Route of(int points, double end) {
            return new Route(
                    "north",
                    IntStream.range(0, points)
                            .mapToObj(i -> new Point(i, i == points - 1 ? end : 0))
                            .toList());
        }
    }

    static final class Follower implements ControlLaw {
        @Input
        Route route = Route.of(0, 0);

        @Input
        double[] gains = new double[2];

        @Output
        boolean newRoute;

        @Output
        boolean newGains;

        private Route active = route;
        private double[] used = gains;

        @Override
        public void step(Tick tick) {
            newRoute = route != active;
            newGains = gains != used;
            active = route;
            used = gains;
        }
    }

    /** One process. Its sense keeps to one object of its own for each number, whose sign does not show. A NaN fails its job. */
    private void live(int points, double... ends) {
        Map<Double, Route> routes = new HashMap<>();
        Map<Double, double[]> gains = new HashMap<>();
        int[] job = {0};
        Task<Follower> task = Task.of("follower", Follower::new)
                .period(Stage.PERIOD)
                .sense(law -> {
                    double end = ends[job[0]++];
                    law.route = routes.computeIfAbsent(end, any -> Route.of(points, Math.abs(end)));
                    law.gains = gains.computeIfAbsent(end, any -> new double[] {1, Math.abs(end)});
                })
                .actuate(law -> news.add(law.newRoute == law.newGains ? law.newRoute ? "new" : "same" : "mixed"))
                .build();
        try (Agent agent = Stage.assemble(stage.builder(task).standby(directory.resolve("made")))) {
            agent.services().poll();
            DoubleStream.of(ends).forEach(end -> agent.run(task));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1_000})
    void aRouteIsNotStartedAgainByTheNextProcess(int points) {
        live(points, 1, 1);
        live(points, 1, 1, 2);
        live(points, 2, 2);
        assertThat(news).containsExactly("new", "same", "same", "same", "new", "same", "same");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1_000})
    void oneThatDiffersInItsLastNumberIsNew(int points) {
        live(points, 1);
        live(points, 2, 2);
        assertThat(news).containsExactly("new", "new", "same");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1_000})
    void afterTheFirstJobAnEqualObjectIsNewAsEver(int points) {
        live(points, 1);
        live(points, 1, -1, -1);
        assertThat(news).containsExactly("new", "same", "new", "same");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1_000})
    void aJobThatFailsFirstChangesNothing(int points) {
        live(points, 1);
        live(points, Double.NaN, 1, 1);
        assertThat(news).containsExactly("new", "same", "same");
    }
}
