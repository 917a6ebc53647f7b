package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.internal.runtime.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each rung of the ladder, in virtual time, as the one that saves the job. */
class RecoveryTest {
    private static final long FOR_EVER = Long.MAX_VALUE / 4;
    private static final long BETWEEN_REPLICAS = Stage.STEP_NANOS / 2;

    private Stage stage = new Stage(1);
    private Task<Adder> task;
    private Agent agent;
    private double delivered;
    private Failure.Cause cause;

    private void start(Task.Builder<Adder> settings) {
        task = settings.actuate(law -> delivered = law.sum)
                .failSafe((law, failure) -> cause = failure.cause())
                .build();
        agent = stage.agent(task);
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
    }

    private String recovers(double expected) {
        assertThat(agent.run(task)).as(() -> stage.story(agent)).isEqualTo(Verdict.RECOVERED);
        assertThat(delivered).isEqualTo(expected);
        return stage.story(agent);
    }

    private Health.CoreState state(int core) {
        return agent.health().core(core).state();
    }

    @Test
    void aRetryOfTheFailedStepAloneSavesTheJob() {
        start(Adder.task(stage, 20, 0).guard(Guard.NEVER));
        long start = stage.now;
        stage.fault(0, 17 * Stage.STEP_NANOS, Stage.STEP_NANOS);
        assertThat(recovers(40))
                .contains("acceptance test failed at step 17", "retried once")
                .doesNotContain("rolled");
        assertThat((stage.now - start) / Stage.STEP_NANOS).as("steps run").isEqualTo(41);
    }

    @ParameterizedTest
    @CsvSource({"11, 2, rolled back once", "8, 3, rolled back 2 times"})
    void aRollbackSavesAJobWhoseErrorShowedLate(int struckStep, int latency, String story) {
        start(Adder.task(stage, 20, latency).checkpointInterval(5).retry(Retry.fixedCount(2)));
        stage.fault(0, struckStep * Stage.STEP_NANOS, Stage.STEP_NANOS);
        assertThat(recovers(40)).contains("retried 2 times, until the policy ended it", story);
    }

    @Test
    void withoutTheEarlierCheckpointThatJobFailsSafe() {
        start(Adder.task(stage, 20, 3)
                .checkpointInterval(5)
                .retry(Retry.fixedCount(2))
                .rollbacksToLast(2)
                .rollbacksToEarlier(0));
        stage.fault(0, 8 * Stage.STEP_NANOS, Stage.STEP_NANOS);
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(stage.story(agent)).contains("rolled back 2 times");
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(delivered).isEqualTo(40);
    }

    @ParameterizedTest
    @EnumSource(names = {"TED", "TEM"})
    void aRestartOnASpareSavesTheJobAndDiagnosisQuarantinesAPermanentFault(Protection protection) {
        stage = new Stage(2);
        start(Adder.task(stage).protection(protection));
        stage.fault(0, BETWEEN_REPLICAS, FOR_EVER);
        assertThat(recovers(2)).contains("restarted on core 1", "core 0 goes to diagnosis", "in doubt");
        agent.idle(stage.now + 10_000_000);
        assertThat(stage.story(agent)).contains("core 0 is quarantined: diagnosis found that its fault is permanent");
        stage.faultyUntil = 0;
        agent.clearQuarantine(0);
        agent.run(task);
        assertThat(List.of(state(0), stage.core)).containsExactly(Health.CoreState.HEALTHY, 0);
    }

    @Test
    void diagnosisReturnsACoreWhoseFaultWasTransientAlsoIfTheHostLendsNoTime() {
        stage = new Stage(2);
        start(Adder.task(stage));
        stage.fault(0, BETWEEN_REPLICAS, 1_000_000);
        recovers(2);
        assertThat(state(0)).isEqualTo(Health.CoreState.SUSPECT);
        IntStream.range(0, 20).forEach(job -> agent.run(task));
        assertThat(stage.story(agent))
                .contains("core 0 is back in the pool: diagnosis found that its fault is transient");
        assertThat(agent.health().core(0).estimates().transientActive()).isGreaterThan(Duration.ofNanos(300_000));
    }

    @Test
    void withNoSpareTheAdaptivePeriodOutlastsALongFaultAndAShortFixedOneDoesNot() {
        start(Adder.task(stage));
        stage.fault(0, BETWEEN_REPLICAS, 1_500_000);
        assertThat(recovers(2)).contains("retried", "(period ").doesNotContain("on into the slack");
        start(Adder.task(stage).retry(Retry.fixedTime(Duration.ofNanos(200_000))));
        stage.fault(0, BETWEEN_REPLICAS, 1_500_000);
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
    }

    @Test
    void theLastCoreIsNeverQuarantinedAndNeverDeliversWhileItFails() {
        start(Adder.task(stage));
        stage.fault(0, BETWEEN_REPLICAS, FOR_EVER);
        for (int job = 0; job < 20; job++) {
            long deadline = stage.now + 500_000;
            assertThat(agent.run(task, deadline)).isEqualTo(Verdict.FAIL_SAFE);
            assertThat(stage.now).isLessThan(deadline);
            agent.idle(stage.now + 1_000_000);
        }
        assertThat(List.<Object>of(cause, state(0), agent.health().degraded()))
                // Only the law sees this fault, so it may be in the law's own code.
                .containsExactly(Failure.Cause.SOFTWARE, Health.CoreState.HEALTHY, true);
    }

    /** Two steps for the replicas, two for the guard, one for the retry, two for the guard again, and one for a further run. */
    @ParameterizedTest
    @CsvSource({"2, FAIL_SAFE", "5, FAIL_SAFE", "7, FAIL_SAFE", "8, RECOVERED"})
    void theCoreMustPassTheGuardBeforeAndAfterTheRetry(int faultyStep, Verdict verdict) {
        start(Adder.task(stage).retry(Retry.fixedCount(1)));
        ((Adder) agent.dispatcher().status(task).replicas.replica(0).law()).sum = 77;
        stage.fault(0, faultyStep * Stage.STEP_NANOS, Stage.STEP_NANOS);
        assertThat(agent.run(task)).isEqualTo(verdict);
    }

    @Test
    void afterAnErrorThatARetryCuredJobsAreGuardedUntilTheCoreHasPassedItsTests() {
        start(Adder.task(stage));
        agent.idle(0);
        long usual = jobNanos();
        stage.fault(0, BETWEEN_REPLICAS, Stage.STEP_NANOS);
        recovers(3);
        assertThat(state(0)).isEqualTo(Health.CoreState.HEALTHY);
        assertThat(jobNanos()).isGreaterThan(usual + Stage.STEP_NANOS);
        agent.idle(stage.now + 10_000_000);
        assertThat(jobNanos()).isLessThan(usual + Stage.STEP_NANOS);
    }

    private long jobNanos() {
        long start = stage.now;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        return stage.now - start;
    }

    @Test
    void aFaultThatEndsWithTheSecondReplicaCannotSlipPastGuardAlways() {
        start(Adder.task(stage).guard(Guard.ALWAYS));
        for (int steps = 1; steps <= 4; steps++) {
            stage.fault(0, 0, steps * Stage.STEP_NANOS);
            recovers(1 + steps);
        }
    }

    @Test
    void anErrorWithNoTimeToRecoverPutsTheCoreUnderGuard() {
        start(Adder.task(stage));
        stage.fault(0, BETWEEN_REPLICAS, FOR_EVER);
        agent.run(task, stage.now + 25_000);
        assertThat(cause).isEqualTo(Failure.Cause.DEADLINE);
        assertThat(agent.run(task)).as("the runs now agree on a wrong value").isEqualTo(Verdict.FAIL_SAFE);
    }

    @Test
    void aRecurrencePutsTheCoreOnProbationAndOneFailedTestThenCondemnsIt() {
        stage = new Stage(2);
        start(Adder.task(stage).guard(Guard.NEVER));
        stage.fault(0, BETWEEN_REPLICAS, Stage.STEP_NANOS);
        assertThat(recovers(2)).doesNotContain("recurrence");
        stage.fault(0, BETWEEN_REPLICAS, Stage.STEP_NANOS);
        assertThat(recovers(3)).contains("a recurrence", "it is on probation");
        stage.fault(0, 0, 100_000);
        agent.idle(stage.now + 10_000_000);
        assertThat(stage.story(agent))
                .contains("core 0 is quarantined: diagnosis found that its fault is intermittent");
    }

    @Test
    void faultsFarApartAreTransientAndLengthenTheRetryPeriod() {
        start(Adder.task(stage).guard(Guard.NEVER).protection(Protection.TED));
        for (int fault = 0; fault < 8; fault++) {
            IntStream.range(0, 2_000).forEach(job -> agent.run(task));
            stage.fault(0, BETWEEN_REPLICAS, Stage.STEP_NANOS);
            assertThat(agent.run(task)).isEqualTo(Verdict.RECOVERED);
        }
        assertThat(state(0)).isEqualTo(Health.CoreState.HEALTHY);
        assertThat(agent.health().core(0).faultsLearned())
                .as("the last two stay unclassified")
                .isEqualTo(6);
        assertThat(agent.health().core(0).estimates().transientInterval()).isLessThan(Duration.ofMinutes(10));
    }

    @ParameterizedTest
    @CsvSource({"1, SAME_CORE, UNDETERMINED", "2, SAME_CORE, SOFTWARE", "2, CROSS_CORE, SOFTWARE"})
    void aLawThatThrowsBlamesNoCoreAndTeachesNothing(int cores, Placement placement, Failure.Cause expected) {
        stage = new Stage(cores);
        int[] job = {1};
        start(Adder.task(stage).placement(placement).sense(law -> law.input = job[0]++ % 7 == 0 ? -10 : 1));
        while (job[0] <= 100_000) {
            agent.run(task);
        }
        assertThat(cause).isEqualTo(expected);
        assertThat(agent.health().task("adder").failSafes()).isEqualTo(100_000 / 7);
        assertThat(agent.health().cores()).allSatisfy(core -> {
            assertThat(List.of(core.state(), core.faultsLearned())).containsExactly(Health.CoreState.HEALTHY, 0L);
            assertThat(core.estimates().transientActive()).isEqualTo(FaultProfile.DEFAULT.transientActive());
        });
    }

    @Test
    void aDamagedCopyOfTheVerifiedStateIsMendedFromTheOtherAndTwoResetTheTask() {
        start(Adder.task(stage));
        agent.dispatcher().status(task).replicas.store(0).arena.words[3] ^= 1L << 60;
        ((Adder) agent.dispatcher().status(task).replicas.replica(0).law()).sum = 77;
        recovers(2);
        agent.dispatcher().status(task).replicas.store(0).arena.words[3] ^= 1;
        agent.dispatcher().status(task).replicas.store(1).arena.words[3] ^= 2;
        ((Adder) agent.dispatcher().status(task).replicas.replica(1).law()).sum = 77;
        agent.run(task);
        agent.run(task);
        assertThat(List.of(cause, delivered)).containsExactly(Failure.Cause.MEMORY, 1.0);
    }

    @Test
    void aUsersTestTaskFindsAFaultySpareAndNamesTheJobsInDoubt() {
        stage = new Stage(3);
        task = Adder.task(stage).build();
        agent = Stage.assemble(stage.builder(task)
                .testPeriod(Duration.ofMillis(10))
                .testTask(() -> !stage.step(), Duration.ofNanos(Stage.STEP_NANOS)));
        stage.fault(2, 0, FOR_EVER);
        for (int job = 0; job < 12; job++) {
            long next = stage.now + Stage.PERIOD.toNanos();
            agent.run(task);
            agent.idle(next);
            assertThat(stage.now).isLessThanOrEqualTo(next);
            stage.pauseUntil(next);
        }
        assertThat(state(2)).isEqualTo(Health.CoreState.QUARANTINED);
        stage.fault(0, 0, FOR_EVER);
        IntStream.range(0, 3).forEach(job -> agent.run(task));
        agent.idle(stage.now + 1_000_000);
        assertThat(stage.story(agent))
                .contains("core 0 goes to diagnosis: it failed a test task", "jobs 12 to 14 are in doubt");
    }

    @Test
    void estimatesAndQuarantineSurviveARestartAndADamagedFileIsSetAside(@TempDir Path directory) throws IOException {
        stage = new Stage(2);
        Path file = directory.resolve("estimates");
        task = Adder.task(stage).build();
        agent = Stage.assemble(stage.builder(task).estimatesFile(file));
        agent.run(task);
        stage.fault(0, BETWEEN_REPLICAS, FOR_EVER);
        agent.run(task);
        agent.idle(stage.now + 10_000_000);
        agent.close();
        stage.faultyUntil = 0;
        FaultProfile learned = agent.health().core(1).estimates();
        assertThat(learned.permanentInterval()).as("pooled").isLessThan(Duration.ofHours(51));

        agent = Stage.assemble(stage.builder(task).estimatesFile(file));
        assertThat(List.of(state(0), agent.health().core(1).estimates()))
                .containsExactly(Health.CoreState.QUARANTINED, learned);

        String damaged = Files.readString(file).replace("quarantined", "healthy");
        Files.writeString(file, damaged);
        Stage.assemble(stage.builder(task).estimatesFile(file)).close();
        assertThat(directory.resolve("estimates.damaged-1")).hasContent(damaged);
        assertThat(Estimates.read(file).cores()).hasSize(2);
    }

    @Test
    void recoveryEndsByTheHangTimeoutHoweverFarOffTheDeadlineIs() {
        start(Adder.task(stage));
        stage.fault(0, BETWEEN_REPLICAS, FOR_EVER);
        long start = stage.now;
        assertThat(agent.run(task, Long.MAX_VALUE)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(stage.now - start).isLessThan(task.hangTimeout().toNanos());
    }
}
