package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What happens once is seen by one verified job, whichever jobs fail safe. */
class EventInputsTest {
    private final Stage stage = new Stage(2);
    private final List<String> seen = new ArrayList<>();
    private Consumer<Panel> next = law -> {};

    /** A source may write one of these over and over. */
    static final class Sighting {
        double range;

        Sighting(double range) {
            this.range = range;
        }
    }

    static final class Panel implements ControlLaw {
        @Input(min = 0, max = 1)
        double level;

        @Input(event = true)
        boolean stop;

        @Input(event = true, min = 0, max = 10_000)
        List<Sighting> assigned = List.of();

        @Input(event = true, min = 0, max = 10_000)
        final List<Sighting> added = new ArrayList<>();

        @Input(event = true, min = 0, max = 10_000)
        Optional<Sighting> single = Optional.empty();

        @Output
        String text = "";

        @Override
        public void step(Tick tick) {
            text = (stop ? "stop " : "")
                    + Stream.of(assigned.stream(), added.stream(), single.stream())
                            .flatMap(each -> each)
                            .map(each -> (int) each.range)
                            .toList();
        }
    }

    private final Task.Builder<Panel> panel = Task.of("panel", Panel::new)
            .period(Stage.PERIOD)
            .sense(law -> next.accept(law))
            .actuate(law -> seen.add(law.text));

    private void run(Agent agent, Task<Panel> task, boolean sound, Consumer<Panel> sense) {
        next = sense.andThen(law -> law.level = sound ? 1 : 2);
        assertThat(agent.run(task).actuated()).isEqualTo(sound);
    }

    @ParameterizedTest
    @EnumSource
    void aPressOutlastsFailSafesAndIsSeenOnce(Placement placement) {
        Task<Panel> task = panel.placement(placement).resetAfter(2).build();
        Agent agent = stage.agent(task);
        run(agent, task, false, law -> law.stop = true);
        run(agent, task, false, law -> law.stop = false);
        run(agent, task, false, law -> law.stop = true);
        run(agent, task, true, law -> law.stop = false);
        run(agent, task, true, law -> {});
        run(agent, task, true, law -> law.stop = true);
        run(agent, task, true, law -> {});

        assertThat(seen).containsExactly("stop []", "[]", "stop []", "[]");
    }

    @Test
    void listsKeepTheirOrderAndTheirValuesThoughSenseUsesItsObjectsAgain() {
        Task<Panel> task = panel.build();
        Agent agent = stage.agent(task);
        List<Sighting> cameras = List.of(new Sighting(0));
        for (int job = 1; job <= 4; job++) {
            int range = job;
            run(agent, task, job >= 3, law -> {
                cameras.get(0).range = range;
                law.assigned = cameras;
                law.added.add(new Sighting(10 * range));
            });
        }
        assertThat(seen).containsExactly("[1, 2, 3, 10, 20, 30]", "[4, 40]");
    }

    @Test
    void aSeededMixOfFailuresLosesAndRepeatsNoneAndReplays(@TempDir Path journal) {
        Task<Panel> task = panel.build();
        SplittableRandom random = new SplittableRandom(1);
        Sighting reused = new Sighting(0);
        try (Agent agent = Stage.assemble(stage.builder(task).journal(journal))) {
            for (int job = 0; job < 400; job++) {
                boolean brings = job < 300 && random.nextInt(3) == 0;
                run(agent, task, random.nextBoolean(), law -> {
                    reused.range += brings ? 1 : 0;
                    law.single = brings ? Optional.of(reused) : Optional.empty();
                });
                agent.services().poll();
            }
        }
        assertThat(seen)
                .filteredOn(text -> !text.equals("[]"))
                .hasSizeGreaterThan(50)
                .isEqualTo(IntStream.rangeClosed(1, (int) reused.range)
                        .mapToObj(range -> "[" + range + ']')
                        .toList());
        assertThat(Replay.of(journal).run()).extracting("jobs", "divergences").containsExactly(400L, 0L);
    }

    @Test
    void anEventThatIsOutOfRangeIsDroppedAlone() {
        Task<Panel> task = panel.build();
        Agent agent = stage.agent(task);
        next = law -> law.assigned = List.of(new Sighting(1), new Sighting(-2), new Sighting(3));
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        next = law -> law.single = Optional.of(new Sighting(-4));
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        run(agent, task, true, law -> {});

        assertThat(seen).containsExactly("[1, 3]");
    }

    @Test
    void pastTheBoundTheOldestAreDroppedWithAWarning() {
        Task<Panel> task = panel.build();
        Agent agent = stage.agent(task);
        run(
                agent,
                task,
                false,
                law -> law.assigned =
                        IntStream.range(0, 300).mapToObj(Sighting::new).toList());
        run(agent, task, true, law -> {});

        assertThat(seen)
                .containsExactly(IntStream.range(44, 300).boxed().toList().toString());
        assertThat(stage.story(agent)).contains("the events in `assigned`", "256 are held");
    }

    @Test
    void anOperatorsResetDropsThemAndASuccessorTakesThemOver(@TempDir Path directory) {
        Task<Panel> task = panel.build();
        try (Agent agent = Stage.assemble(stage.builder(task).standby(directory))) {
            agent.services().poll();
            run(agent, task, false, law -> law.added.add(new Sighting(1)));
            agent.reset(task);
            run(agent, task, false, law -> law.added.add(new Sighting(2)));
            run(agent, task, false, law -> law.stop = true);
        }
        try (Agent agent = Stage.assemble(stage.builder(task).standby(directory))) {
            agent.services().poll();
            run(agent, task, true, law -> {});
            run(agent, task, true, law -> {});
        }
        assertThat(seen).containsExactly("stop [2]", "[]");
    }
}
