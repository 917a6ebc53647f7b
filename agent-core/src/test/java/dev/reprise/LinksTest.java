package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A consumer and its producers, in virtual time. */
class LinksTest {
    private static final Duration MAX_AGE = Duration.ofMillis(5);

    @TempDir
    Path directory;

    private final Stage stage = new Stage(2);
    private final List<String> seen = new ArrayList<>();
    private double input = 1;
    private final Task<Adder> adder =
            Adder.task(stage).sense(law -> law.input = input).build();
    private final Task<Echo> echo = echo(adder, MAX_AGE).build();

    static final class Echo implements ControlLaw {
        @Input
        double first;

        @Input
        double second;

        @Output
        double sum;

        @Override
        public void step(Tick tick) {
            sum = first + second;
        }
    }

    private Task.Builder<Echo> echo(Task<Adder> producer, Duration maxAge) {
        return Task.of("echo", Echo::new)
                .period(Stage.PERIOD)
                .inputFrom(producer, maxAge, (from, to) -> to.first = from.sum)
                .actuate(law -> seen.add(String.valueOf(law.sum)))
                .failSafe((law, failure) -> seen.add(failure.cause() + " " + failure.signal()));
    }

    private static void run(Agent agent, Task<?>... tasks) {
        List.of(tasks).forEach(agent::run);
    }

    @Test
    void aJobTakesTheLatestOutputsAndHasNoneBeforeTheFirst() {
        Agent agent = stage.agent(echo, adder);
        run(agent, echo, adder, echo, echo, adder, adder, echo);
        assertThat(seen).containsExactly("STALE adder", "1.0", "1.0", "3.0");
        assertThat(stage.story(agent))
                .isEqualTo("echo job 0: failed safe: its input is stale, because adder has delivered no job yet");
    }

    @Test
    void theAgeCountsFromStartToStartAndMayEqualTheGreatest() {
        Agent agent = stage.agent(adder, echo);
        long start = stage.now;
        agent.begin(adder, Stage.FOR_EVER);
        stage.now += 1_000_000;
        agent.finish(adder);
        for (long age : new long[] {MAX_AGE.toNanos(), MAX_AGE.toNanos() + 1}) {
            stage.now = start + age;
            agent.run(echo);
        }
        assertThat(seen).containsExactly("1.0", "STALE adder");
        assertThat(stage.story(agent)).contains("the outputs of adder job 0 were 5 ms old, and the max-age is 5 ms");
    }

    @Test
    void aProducerThatFailsSafeFeedsItsLastOutputsUntilTheyAreTooOld() {
        Agent agent = stage.agent(adder, echo);
        for (double each : new double[] {1, 11, 11, 11, 1}) {
            input = each;
            run(agent, adder, echo);
            stage.now += Stage.PERIOD.toNanos();
        }
        assertThat(seen).containsExactly("1.0", "1.0", "1.0", "STALE adder", "2.0");
    }

    @Test
    void aJobThatHasNoVerdictYetFeedsNobodyAndInputsAreLatchedAtTheStart() {
        Agent agent = stage.agent(adder, echo);
        agent.run(adder);
        agent.begin(adder, Stage.FOR_EVER);
        agent.begin(echo, Stage.FOR_EVER);
        agent.finish(adder);
        agent.finish(echo);
        agent.run(echo);
        assertThat(seen).containsExactly("1.0", "2.0");
    }

    @Test
    void aResetWithdrawsTheOutputsAtOnceAndUntilTheNextDeliveredJob() {
        Agent agent = stage.agent(adder, echo);
        run(agent, adder, adder, echo);
        agent.reset(adder);
        agent.run(echo);
        input = 11;
        run(agent, adder, echo);
        input = 1;
        run(agent, adder, echo);
        assertThat(seen).containsExactly("2.0", "STALE adder", "STALE adder", "1.0");
        assertThat(stage.story(agent)).contains("adder has been reset since its job 1");
    }

    @Test
    void aResetInTheMiddleOfAJobWithdrawsThatJobToo() {
        Agent agent = stage.agent(adder, echo);
        agent.begin(adder, Stage.FOR_EVER);
        agent.reset(adder);
        agent.finish(adder);
        agent.run(echo);
        agent.begin(adder, Stage.FOR_EVER);
        agent.run(echo);
        assertThat(seen).containsExactly("STALE adder", "STALE adder");
    }

    @Test
    void soDoesAResetAfterFailSafes() {
        Task<Adder> resetting = adder.toBuilder().resetAfter(2).build();
        Agent agent = stage.agent(resetting, echo);
        agent.run(resetting);
        input = 11;
        run(agent, resetting, echo, resetting, echo);
        assertThat(seen).containsExactly("1.0", "STALE adder");
    }

    @Test
    void severalProducersFeedSeveralConsumersAndTheFirstStaleOneIsNamed() {
        Task<Adder> other = adder.toBuilder().name("other").build();
        Task<Echo> both = echo(adder, MAX_AGE)
                .name("both")
                .inputFrom(other, MAX_AGE, (from, to) -> to.second = 10 * from.sum)
                .build();
        Agent agent = stage.agent(both, other, echo, adder);
        run(agent, both, adder, both, other, other, both, echo);
        assertThat(seen).containsExactly("STALE adder", "STALE other", "21.0", "1.0");
    }

    @Test
    void senseFollowsTheCopyAndIsCalledInAStaleJobToo() {
        List<Double> sensed = new ArrayList<>();
        Task<Echo> sensing =
                echo(adder, MAX_AGE).sense(law -> sensed.add(law.first)).build();
        run(stage.agent(adder, sensing), sensing, adder, sensing);
        assertThat(sensed).containsExactly(0.0, 1.0);
    }

    @Test
    void aCopyThatThrowsOrLeavesTheRangeFailsAsASensorDoes() {
        Task<Adder> consumer = Adder.task(stage)
                .name("consumer")
                .sense(law -> {})
                .inputFrom(adder, MAX_AGE, (from, to) -> to.input = 20 / ((int) from.sum - 1))
                .failSafe((law, failure) -> seen.add(failure.cause() + " " + failure.signal()))
                .build();
        Agent agent = stage.agent(adder, consumer);
        run(agent, adder, consumer, adder, consumer, adder, consumer);
        assertThat(seen).containsExactly("SENSOR adder", "SENSOR input");
        assertThat(stage.story(agent)).contains("the copy from adder threw java.lang.ArithmeticException");
    }

    @Test
    void aRunThatWasOutvotedNeverReachesTheConsumer() {
        Task<Adder> unguarded = adder.toBuilder().guard(Guard.NEVER).build();
        Agent agent = stage.agent(unguarded, echo);
        agent.run(unguarded);
        stage.fault(stage.core, 0, Stage.STEP_NANOS);
        assertThat(agent.run(unguarded)).isEqualTo(Verdict.RECOVERED);
        agent.run(echo);
        assertThat(seen).containsExactly("2.0");
    }

    @Test
    void theJournalTellsWhichJobFedWhich() {
        try (Agent agent = Stage.assemble(stage.builder(echo, adder).journal(directory))) {
            run(agent, echo, adder, adder, echo);
            stage.now += 3_000_000;
            run(agent, echo, adder, echo);
        }
        List<String> feeds = new ArrayList<>();
        JournalReader.read(directory, 0, new JournalVisitor() {
            @Override
            public void job(int task, JobRecord job) {
                if (task == 0) {
                    feeds.add(job.feeds.job(0) + " at " + job.feeds.ageNanos(0) / 1_000_000 + " ms");
                }
            }
        });
        assertThat(feeds).containsExactly("-1 at 0 ms", "1 at 0 ms", "1 at 3 ms", "2 at 0 ms");
    }

    private void inAProcessOfItsOwn(Task<?> consumer, Task<?>... jobs) {
        AgentBuilder builder = stage.builder(adder, consumer).standby(directory);
        try (Agent agent = Stage.assemble(builder)) {
            agent.services().poll();
            run(agent, jobs);
        }
    }

    @Test
    void afterATakeoverTheOutputsFeedOnAndTheGapCountsInTheirAge() throws InterruptedException {
        Task<Echo> patient = echo(adder, Duration.ofMinutes(1)).build();
        inAProcessOfItsOwn(patient, adder, adder);
        inAProcessOfItsOwn(patient, patient);
        // The gap between two processes is measured by the machine's clock.
        Thread.sleep(2 * MAX_AGE.toMillis());
        inAProcessOfItsOwn(echo, echo, adder, echo);
        assertThat(seen).containsExactly("2.0", "STALE adder", "3.0");
    }

    @Test
    void aTakeoverDoesNotBringBackOutputsThatAResetWithdrew() {
        Task<Echo> patient = echo(adder, Duration.ofMinutes(1)).build();
        try (Agent agent = Stage.assemble(stage.builder(adder, patient).standby(directory))) {
            agent.services().poll();
            agent.run(adder);
            agent.reset(adder);
            input = 11;
            agent.run(adder);
        }
        inAProcessOfItsOwn(patient, patient);
        assertThat(seen).containsExactly("STALE adder");
    }
}
