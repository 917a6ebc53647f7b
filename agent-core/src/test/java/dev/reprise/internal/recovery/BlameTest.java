package dev.reprise.internal.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one recovery makes of a core, under each policy. The first of two runs on core 0 is wrong, and one retry settles it. */
class BlameTest {
    private final CorePool pool =
            new CorePool(new int[] {0, 1}, Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4), 1);
    private final Core core = pool.core(0);

    private static final class Script implements Actions {
        boolean memory;
        int failedGuards;
        long now;

        @Override
        public long now() {
            return now += 1_000;
        }

        @Override
        public void pauseUntil(long time) {
            now = time;
        }

        @Override
        public boolean moveTo(int target) {
            return true;
        }

        @Override
        public boolean guard() {
            return failedGuards-- <= 0;
        }

        @Override
        public int resumeStep(int replica, Origin origin) {
            return 0;
        }

        @Override
        public long runNanos(int fromStep) {
            return 1_000;
        }

        @Override
        public long run(int replica, int fromStep) {
            return result(2);
        }

        @Override
        public boolean memoryWasDamaged() {
            return memory;
        }
    }

    private static long result(int number) {
        return RunEnd.of(RunEnd.Kind.COMPLETED, 0, number);
    }

    private RecoveryResult recover(Policy policy, long firstEnd, Consumer<Script> setUp) {
        Script script = new Script();
        setUp.accept(script);
        Ladder ladder = new Ladder(pool, new Tape().record(script), policy);
        ladder.situation().outcomes[0] = firstEnd;
        ladder.situation().outcomes[1] = result(2);
        ladder.situation().deadline = 1_000_000;
        assertThat(ladder.climb(new Rules(
                        Protection.TEM,
                        Guard.ON_ERROR,
                        RetryRule.of(Retry.fixedCount(3), Duration.ofMillis(1)),
                        1,
                        0,
                        0,
                        0,
                        0)))
                .isTrue();
        return ladder.result();
    }

    @ParameterizedTest
    @CsvSource({"FIRST, 0, QUARANTINED", "EVIDENCE, 0, SUSPECT", "EVIDENCE, 1, QUARANTINED"})
    void anErrorThatComesBackCondemnsACoreOnlyWithAFailedTest(Policy policy, int failedGuards, Health.CoreState state) {
        assertThat(recover(policy, result(1), script -> {}).culprit).isZero();
        assertThat(core.state()).isEqualTo(Health.CoreState.HEALTHY);

        recover(policy, result(1), script -> script.failedGuards = failedGuards);

        assertThat(core.state()).isEqualTo(state);
    }

    @ParameterizedTest
    @CsvSource({"FIRST, true", "EVIDENCE, false"})
    void anErrorOnASuspectIsNoFailedTest(Policy policy, boolean counts) {
        pool.suspect(core, false, 0);

        recover(policy, result(1), script -> {});

        assertThat(core.diagnosis.proven()).isEqualTo(counts);
    }

    @Test
    void aBrokenSealExcusesAWrongRunButNotAFailedGuard() {
        assertThat(recover(Policy.EVIDENCE, result(1), script -> script.memory = true).culprit)
                .isNegative();
        assertThat(recover(Policy.EVIDENCE, result(1), script -> {
                            script.memory = true;
                            script.failedGuards = 1;
                        })
                        .culprit)
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"SIGNALLED, 0", "JVM_ERROR, -1"})
    void whatTheLawThrowsOnceCountsAgainstItsCoreAndWhatTheJvmThrowsDoesNot(RunEnd.Kind kind, int culprit) {
        assertThat(recover(Policy.EVIDENCE, RunEnd.of(kind, 0, 1), script -> {}).culprit)
                .isEqualTo(culprit);
    }
}
