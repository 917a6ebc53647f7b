package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A lone process of another version, in virtual time. */
class NewVersionTest {
    @TempDir
    private Path directory;

    private final Stage stage = new Stage(2);
    private final List<String> outputs = new ArrayList<>();

    static class First implements ControlLaw {
        @Input(event = true)
        List<Long> presses = new ArrayList<>();

        @Input(min = 0, max = 1)
        double sensor;

        @Output
        long job;

        @Output
        long sum;

        long gain = 1;
        int count;

        @Override
        public void step(Tick tick) {
            job = tick.job();
            count++;
            sum += gain + presses.stream().mapToLong(press -> press).sum();
        }
    }

    static final class Second extends First {
        @Input(event = true)
        final List<Long> others = new ArrayList<>();

        Second() {
            gain = 10;
        }
    }

    static final class Retyped implements ControlLaw {
        @Output
        long job;

        @Output
        long sum;

        double count;

        @Override
        public void step(Tick tick) {
            job = tick.job();
            sum += (long) ++count;
        }
    }

    private Task.Builder<First> task(String name, Supplier<First> law) {
        return Task.of(name, law)
                .period(Stage.PERIOD)
                .actuate(given -> outputs.add(name + ' ' + given.job + ' ' + given.sum));
    }

    private Task.Builder<Retyped> retyped() {
        return Task.of("arm", Retyped::new)
                .period(Stage.PERIOD)
                .actuate(law -> outputs.add("arm " + law.job + ' ' + law.sum));
    }

    /** Starts a process, runs a job of each task, and ends it. */
    private String once(boolean candidate, Task<?>... tasks) {
        stage.incidents.clear();
        try (Agent agent = Stage.assemble(
                stage.builder(tasks).standby(directory.resolve("standby")).candidate(candidate))) {
            agent.services().poll();
            Stream.of(tasks).forEach(agent::run);
            return agent.health().role() + "\n" + stage.story(agent);
        }
    }

    @Test
    void takesTheOlderStateOnlyWhenAsked() {
        once(false, task("arm", First::new).build());
        assertThat(once(
                        true,
                        task("arm", Second::new)
                                .period(Stage.PERIOD.multipliedBy(2))
                                .build()))
                .contains("the controller was changed to version", "at a warm restart");
        assertThat(once(false, retyped().build())).contains("it starts anew");
        assertThat(outputs).containsExactly("arm 0 1", "arm 1 11", "arm 0 1");
    }

    @Test
    void tasksGoByTheirNames() {
        once(false, task("arm", First::new).build(), task("wrist", First::new).build());
        once(true, task("hand", First::new).build(), task("arm", First::new).build());
        assertThat(outputs).containsExactly("arm 0 1", "wrist 0 1", "hand 0 1", "arm 1 2");
    }

    @Test
    void eventsThatNoJobHasSeenAreKept() {
        Task<First> failing = task("arm", First::new)
                .sense(law -> {
                    law.sensor = 2;
                    law.presses.add(100L);
                })
                .build();
        once(false, failing);
        once(false, failing);
        once(true, task("arm", Second::new).sense(law -> law.sensor = 0).build());
        assertThat(outputs).containsExactly("arm 2 210");
    }

    @Test
    void aChangedTypeIsRefusedByNameAndLosesNothing() {
        once(false, task("arm", First::new).build());
        assertThatThrownBy(() -> once(true, retyped().build()))
                .hasMessageContaining(
                        "task arm, `count`: its type was int, and is double; to let it start anew, add .startAnew(\"count\")");
        once(false, task("arm", First::new).build());
        once(true, retyped().startAnew("count").build());
        assertThat(once(false, task("arm", First::new).build()))
                .contains("the work was taken back", "a part of it starts anew, since it cannot be mapped: `count`");
        assertThat(outputs).containsExactly("arm 0 1", "arm 1 2", "arm 2 3", "arm 3 4");
    }

    @Test
    void anInputCanStartAnewAndAPathThatIsNoneIsRefused() {
        once(false, task("arm", First::new).sense(law -> law.sensor = 0.5).build());
        assertThatThrownBy(() ->
                        once(true, task("arm", Second::new).startAnew("senser").build()))
                .hasMessageContaining("`senser`: start-anew names it, but a new instance has no such path");
        once(
                true,
                task("arm", Second::new)
                        .startAnew("sensor")
                        .sense(law -> outputs.add("sensor " + law.sensor))
                        .build());
        assertThat(outputs).containsExactly("arm 0 1", "sensor 0.0", "arm 1 11");
    }

    @Test
    void aVersionThatWasTakenBackDoesNotReturnByItself() {
        once(false, task("arm", First::new).build());
        once(true, task("arm", Second::new).build());
        once(false, task("arm", First::new).build());
        assertThat(List.of(
                        once(true, task("arm", Second::new).build()),
                        once(false, task("arm", Second::new).build())))
                .allMatch(story -> story.startsWith("CANDIDATE"));
        once(false, task("arm", First::new).build());
        assertThat(outputs).containsExactly("arm 0 1", "arm 1 11", "arm 2 12", "arm 3 13");
    }

    @Test
    void framesOfAnotherLayoutNeedAnotherId() {

        Function<Task.Builder<First>, Task.Builder<First>> apart = task -> task.placement(Placement.CROSS_CORE);
        once(false, apart.apply(task("arm", First::new)).frames(7, frame -> {}).build());
        assertThatThrownBy(() -> once(
                        true,
                        apart.apply(task("arm", Wide::new))
                                .frames(7, frame -> {})
                                .build()))
                .hasMessageContaining("task arm: its frames have another layout");
        once(true, apart.apply(task("arm", Wide::new)).frames(8, frame -> {}).build());
        assertThat(outputs).containsExactly("arm 0 1", "arm 1 2");
    }

    static final class Wide extends First {
        @Output
        double more;
    }
}
