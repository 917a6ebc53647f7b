package dev.reprise.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Gate;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class JobStateTest {
    private final Gate gate = new Gate();
    private final JobState state = new JobState(gate);

    @Test
    void aJobsVerdictIsCollectedOnce() {
        assertThat(state.collect()).isEqualTo(Verdict.SKIPPED);
        assertThat(state.open(false)).isTrue();
        state.suspend();
        assertThat(List.of(state.resume(), state.resume(), state.claim(), state.claim()))
                .containsExactly(true, false, true, true);
        assertThat(state.collect()).as("claimed, but not yet given").isEqualTo(Verdict.SKIPPED);
        state.decide(Verdict.RECOVERED);

        assertThat(List.of(state.collect(), state.collect())).containsExactly(Verdict.RECOVERED, Verdict.SKIPPED);
    }

    @Test
    void aJobThatTheWatchdogHasSeizedHasFailedAndTheNextWaitsForTheFailSafe() {
        state.open(false);
        gate.seize(0);

        assertThat(List.of(state.isSeized(), state.claim(), state.isUndecided()))
                .containsExactly(true, false, false);
        assertThat(state.collect()).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(state.open(false)).isFalse();
        gate.release();
        assertThat(state.open(false)).isTrue();
        assertThat(state.number()).isOne();
    }

    @Test
    void theWatchdogCannotSeizeAJobThatIsClaimed() {
        state.open(false);
        state.claim();

        assertThat(gate.seize(0)).isFalse();
    }

    /** Whatever is asked of it, in whatever order, each job that opens is decided at most once, and before the next opens. */
    @Property(tries = 300, seed = "1")
    void noOrderOfCallsGivesAJobTwoVerdictsOrNone(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Gate gate = new Gate();
        JobState state = new JobState(gate);
        int[] verdicts = new int[201];
        List<Runnable> calls = List.of(
                () -> state.open(false),
                state::suspend,
                state::resume,
                state::claim,
                state::collect,
                () -> {
                    state.decide(Verdict.DELIVERED);
                    verdicts[(int) state.number()]++;
                },
                () -> {
                    long job = gate.undecided();
                    if (job != Gate.NONE && gate.seize(job)) {
                        verdicts[(int) job]++;
                        gate.release();
                    }
                });

        for (int call = 0; call < 200; call++) {
            catchThrowableOfType(IllegalStateException.class, calls.get(random.nextInt(calls.size()))::run);
        }
        for (int job = 0; job <= state.number(); job++) {
            assertThat(verdicts[job]).isBetween(job == state.number() && state.isUndecided() ? 0 : 1, 1);
        }
    }
}
