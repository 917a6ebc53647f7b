package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkSettingsTest {
    private static final Duration AGE = Duration.ofMillis(5);

    @TempDir
    Path directory;

    private final Stage stage = new Stage(1);

    private Task.Builder<Adder> task(String name, String... producers) {
        Task.Builder<Adder> task = Adder.task(stage).name(name);
        for (String producer : producers) {
            task.inputFrom(task(producer).build(), AGE, (from, to) -> {});
        }
        return task;
    }

    @Test
    void anUnknownProducerIsRefusedWithTheNearestName() {
        assertThatThrownBy(() -> stage.agent(
                        task("estimator").build(), task("mixer", "estimater").build()))
                .hasMessage("the agent: task mixer takes input from estimater, which is not among the tasks;"
                        + " add it, or name another producer (did you mean estimator?)");
    }

    @Test
    void aProducerOfThatNameWithAnotherLawIsRefused() {
        Task<?> other = Task.of("estimator", LinksTest.Echo::new).period(AGE).build();
        assertThatThrownBy(() -> stage.agent(other, task("mixer", "estimator").build()))
                .hasMessageContaining(
                        "as a dev.reprise.Adder, but the task of that name runs a dev.reprise.LinksTest$Echo");
    }

    @Test
    void aCycleIsRefusedWithItsTasksAlone() {
        assertThatThrownBy(() -> stage.agent(
                        task("tail", "a").build(),
                        task("a", "source", "c").build(),
                        task("b", "a").build(),
                        task("c", "b").build(),
                        task("source").build()))
                .hasMessageContaining("cycle")
                .hasMessageContaining(
                        ": a takes input from c, which takes input from b, which takes input from a; drop");
        assertThatThrownBy(task("a", "a")::build).hasMessageContaining("task a: it takes input from itself");
    }

    @Test
    void twoWaysFromOneProducerAreNoCycle() {
        Task<Adder> last = task("d", "b", "c").build();
        assertThat(stage.agent(
                                last,
                                task("b", "a").build(),
                                task("c", "a").build(),
                                task("a").build())
                        .run(last))
                .isEqualTo(Verdict.FAIL_SAFE);
    }

    @Test
    void theBuilderRefusesASecondLinkToOneProducerAndAnAgeThatIsNotPositive() {
        assertThatThrownBy(() -> task("b", "a", "a")).hasMessageContaining("task b: it takes input from a twice");
        assertThatThrownBy(() -> task("b").inputFrom(task("a").build(), Duration.ZERO, (from, to) -> {}))
                .hasMessageContaining("task b: max-age must be positive");
    }

    @Test
    void aCopyOfATaskMayReplaceALink() {
        Task<Adder> copy = task("c", "a", "b").build().toBuilder()
                .inputFrom(task("a").build(), AGE.multipliedBy(2), (from, to) -> {})
                .build();
        assertThat(copy.links())
                .extracting(link -> link.producer() + " " + link.maxAge().toMillis())
                .containsExactly("a 10", "b 5");
    }

    private Task<Adder> configured(String maxAge) throws IOException {
        Path file = Files.writeString(directory.resolve("agent.yaml"), "tasks:\n  mixer:\n    max-age: " + maxAge);
        return Configuration.read(file).task(task("mixer", "Pose Filter", "pilot"));
    }

    @Test
    void aFileChangesTheAgeOfOneLink() throws IOException {
        assertThat(configured("{pose-filter: 7ms}").links())
                .extracting(Link::maxAge)
                .containsExactly(Duration.ofMillis(7), AGE);
        assertThatThrownBy(() -> configured("{pilots: 7ms}"))
                .hasMessageContaining("agent.yaml:3")
                .hasMessageContaining("it takes no input from pilots (did you mean pilot?)");
        assertThatThrownBy(() -> configured("7ms"))
                .hasMessageContaining("agent.yaml:3: max-age needs each producer's name");
        assertThatThrownBy(() -> configured("{pilot: 7}")).hasMessageContaining("agent.yaml:3");
    }
}
