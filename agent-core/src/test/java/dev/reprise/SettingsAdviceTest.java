package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each refusal of some settings gives advice, and a job is delivered once that advice, and no other change, has been followed. */
class SettingsAdviceTest {
    private interface TaskStep extends UnaryOperator<Task.Builder<Adder>> {}

    private interface AgentStep extends UnaryOperator<RecoveryAgent.Builder> {}

    private final Stage stage = new Stage(3);

    private static Arguments ofTask(TaskStep mistake, String advice, TaskStep... waysOut) {
        return Arguments.of(advice, mistake, List.of(waysOut));
    }

    private static Duration millis(long count) {
        return Duration.ofMillis(count);
    }

    static Stream<Arguments> taskRefusals() {
        TaskStep ted = task -> task.protection(Protection.TED);
        TaskStep tem = task -> task.protection(Protection.TEM);
        TaskStep parallel = task -> task.placement(Placement.PARALLEL);
        return Stream.of(
                ofTask(task -> task.deadline(millis(3)), "shorten the deadline", task -> task.deadline(millis(2))),
                ofTask(
                        task -> task.hangTimeout(millis(2)),
                        "cut recovery short; lengthen it",
                        task -> task.hangTimeout(millis(3))),
                ofTask(task -> parallel.apply(task).protection(Protection.NONE), "use ted or tem", ted, tem),
                ofTask(
                        task -> task.placement(Placement.CROSS_CORE).protection(Protection.NONE),
                        "use ted or tem",
                        ted,
                        tem),
                ofTask(task -> task.guard(Guard.ALWAYS).protection(Protection.NONE), "use ted or tem", ted, tem),
                ofTask(task -> task.guardActivation(0.01).protection(Protection.NONE), "use ted or tem", ted, tem),
                ofTask(task -> task.replicas(3), "set its placement to parallel", parallel),
                ofTask(task -> parallel.apply(ted.apply(task)).replicas(3), "use tem", tem),
                ofTask(
                        task -> task.guardActivation(0.01).guard(Guard.NEVER),
                        "leave one of them out",
                        task -> task.guard(Guard.AUTO)),
                ofTask(
                        task -> task.frames(1, frame -> {}).placement(Placement.SAME_CORE),
                        "use parallel or cross-core",
                        parallel,
                        task -> task.placement(Placement.CROSS_CORE)),
                ofTask(
                        task -> task.maxElapsed(millis(1)),
                        "in every job; lengthen it",
                        task -> task.maxElapsed(millis(2))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("taskRefusals")
    void aTaskRunsAfterEachWayOut(String advice, TaskStep mistake, List<TaskStep> waysOut) {
        assertThatIllegalArgumentException()
                .isThrownBy(mistake.apply(Adder.task(stage))::build)
                .withMessageContaining(advice);
        for (TaskStep wayOut : waysOut) {
            Task<Adder> task = wayOut.apply(mistake.apply(Adder.task(stage))).build();
            assertThat(stage.agent(task).run(task)).isEqualTo(Verdict.DELIVERED);
        }
    }

    private void follow(Task<?> task, AgentStep mistake, String advice, AgentStep wayOut) {
        assertThatIllegalArgumentException()
                .isThrownBy(mistake.apply(RecoveryAgent.builder().task(task))::start)
                .withMessageContaining(advice);
        try (RecoveryAgent agent =
                wayOut.apply(mistake.apply(RecoveryAgent.builder().task(task))).start()) {
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        }
    }

    private static Task.Builder<Adder> patient() {
        return Task.of("adder", Adder::new).period(Duration.ofSeconds(20));
    }

    @Test
    void anAgentRunsAfterItsWayOut(@TempDir Path directory) {
        Task<Adder> task = patient().build();
        follow(
                task,
                agent -> agent.testTask(() -> true, millis(2_000)),
                "test-period; lengthen that",
                agent -> agent.testPeriod(millis(2_000)));
        follow(
                task,
                agent -> agent.journal(directory).estimatesFile(directory),
                "name a file",
                agent -> agent.estimatesFile(directory.resolve("learned")));
        follow(
                task,
                agent -> agent.standby(directory.resolve("pair")).takeoverAfter(millis(50)),
                "between two jobs; lengthen it",
                agent -> agent.takeoverAfter(millis(60_000)));
        Task<Adder> consumer = patient()
                .name("consumer")
                .inputFrom(task, millis(60_000), (from, to) -> to.input = from.sum)
                .build();
        assertThatIllegalArgumentException()
                .isThrownBy(RecoveryAgent.builder().task(consumer)::start)
                .withMessageContaining("add it");
        Agent both = stage.agent(task, consumer);
        assertThat(List.of(both.run(task), both.run(consumer))).containsOnly(Verdict.DELIVERED);
    }

    @Test
    void aTaskForTwoCoresRunsOnceItHasAPlatform() {
        follow(
                patient().placement(Placement.CROSS_CORE).build(),
                agent -> agent,
                "set a platform, or leave the placement out",
                agent -> agent.platform(stage));
        follow(
                patient().frames(1, frame -> {}).build(),
                agent -> agent,
                "see to that, or send no frames",
                agent -> agent.platform(stage));
    }

    @Test
    void aSecondAgentRunsOnceItHasItsOwnNames(@TempDir Path directory) {
        RecoveryAgent first = RecoveryAgent.builder()
                .task(patient().build())
                .jmx("advice")
                .journal(directory.resolve("one"))
                .start();
        try (first) {
            Task<Adder> task = patient().build();
            assertThatThrownBy(RecoveryAgent.builder().task(task).jmx("advice")::start)
                    .hasMessageContaining("give this one another");
            assertThatThrownBy(RecoveryAgent.builder().task(task).journal(directory.resolve("one"))::start)
                    .hasMessageContaining("give this one another directory");
            try (RecoveryAgent second = RecoveryAgent.builder()
                    .task(task)
                    .jmx("other")
                    .journal(directory.resolve("two"))
                    .start()) {
                assertThat(second.run(task)).isEqualTo(Verdict.DELIVERED);
            }
        }
    }
}
