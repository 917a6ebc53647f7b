package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A task that stops leaves its actuator safe, and says so. */
class PauseTest {
    private final Stage stage = new Stage(1);
    private final List<String> calls = new ArrayList<>();
    private double input = 1;
    private final Task.Builder<Adder> adder = Adder.task(stage)
            .sense(law -> law.input = input)
            .actuate(law -> calls.add("out " + law.sum))
            .failSafe((law, failure) -> calls.add(failure.cause() + " " + failure.job() + ' ' + law.sum));

    private static List<Verdict> run(Agent agent, Task<?> task, int jobs) {
        return Stream.generate(() -> agent.run(task)).limit(jobs).toList();
    }

    private static void watch(Agent agent, int periods) {
        IntStream.range(0, periods).forEach(tick -> agent.services().watch(Stage.PERIOD.toNanos()));
    }

    @Test
    void theNextRunCallsTheFailSafeOnceWithTheLastOutputs() {
        Task<Adder> task = adder.build();
        Agent agent = stage.agent(task);
        agent.run(task);
        agent.pause(task);
        assertThat(run(agent, task, 3)).containsOnly(Verdict.SKIPPED);
        agent.pause(task);
        watch(agent, 9);
        agent.resume(task);
        agent.run(task);

        assertThat(calls).containsExactly("out 1.0", "PAUSED -1 1.0", "out 2.0");
        assertThat(agent.health().task("adder").failSafesByCause()).containsEntry(Failure.Cause.PAUSED, 1L);
    }

    @Test
    void theWatchdogCallsItIfTheHostStopsCallingRun() {
        Task<Adder> task = adder.build();
        Agent agent = stage.agent(task);
        agent.run(task);
        agent.pause(task);
        watch(agent, 4);
        assertThat(calls).containsExactly("out 1.0", "PAUSED -1 1.0");
        agent.run(task);
        assertThat(calls).hasSize(2);
    }

    @Test
    void itComesAfterTheOutputOfAJobThatIsUnderWay() {
        Agent[] agent = new Agent[1];
        List<Task<Adder>> self = new ArrayList<>();
        self.add(adder.actuate(law -> {
                    agent[0].pause(self.get(0));
                    watch(agent[0], 4);
                    calls.add("out");
                })
                .build());
        agent[0] = stage.agent(self.get(0));

        assertThat(run(agent[0], self.get(0), 2)).containsExactly(Verdict.DELIVERED, Verdict.SKIPPED);
        assertThat(calls).containsExactly("out", "PAUSED -1 1.0");
    }

    @Test
    void pauseAfterLatchesUntilAResumeAndThenCountsAnew() {
        Task<Adder> task = adder.pauseAfter(2).build();
        Agent agent = stage.agent(task);
        for (double each : new double[] {99, 1, 99, 99, 1, 1}) {
            input = each;
            agent.run(task);
        }
        assertThat(calls).containsExactly("SENSOR 0 0.0", "out 1.0", "SENSOR 2 1.0", "SENSOR 3 1.0", "PAUSED -1 1.0");
        assertThat(agent.health().task("adder").paused()).isTrue();
        assertThat(stage.story(agent)).endsWith("adder job 3: paused by its pause-after, until it is resumed");

        agent.resume(task);
        input = 99;
        assertThat(run(agent, task, 3)).containsExactly(Verdict.FAIL_SAFE, Verdict.FAIL_SAFE, Verdict.SKIPPED);
    }

    @Test
    void aJobThatTheWatchdogFailsCountsToo() {
        Task<Adder> task = adder.pauseAfter(1).build();
        Agent agent = stage.agent(task);
        agent.begin(task, stage.now + 1_000_000);
        watch(agent, 60);
        agent.finish(task);

        assertThat(agent.run(task)).isEqualTo(Verdict.SKIPPED);
        assertThat(calls).containsExactly("HANG 0 0.0", "PAUSED -1 0.0");
    }

    @Test
    void listenersHearOfEachChangeWithItsTime() {
        Task<Adder> task = adder.build();
        Agent agent = stage.agent(task);
        agent.resume(task);
        for (Consumer<Task<?>> call :
                List.<Consumer<Task<?>>>of(agent::pause, agent::pause, agent::reset, agent::resume)) {
            stage.now += 1_000_000_000;
            call.accept(task);
        }

        assertThat(stage.story(agent).lines())
                .containsExactly(
                        "adder: paused by an operator, until it is resumed",
                        "adder: reset to its initial state by an operator",
                        "adder: resumed by an operator");
        assertThat(stage.incidents).map(incident -> incident.time().toSeconds()).containsExactly(1L, 3L, 4L);
    }
}
