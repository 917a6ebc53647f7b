package dev.reprise.internal.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class DeadlineTest {
    /** Anything can fail at random, and everything takes exactly as long as recovery expects. */
    private static final class Chaos implements Actions {
        final SplittableRandom random;
        final double failing;
        final long step;
        final long guard;
        final long move;
        long now;

        Chaos(long seed) {
            random = new SplittableRandom(seed);
            failing = random.nextDouble(0.5, 1);
            step = random.nextLong(1, 20_000);
            guard = random.nextLong(1, 50_000);
            move = random.nextLong(1, 100_000);
        }

        long outcome() {
            boolean completes = random.nextBoolean();
            int detail = random.nextDouble() < failing ? random.nextInt() : 0;
            return RunEnd.of(
                    completes ? RunEnd.Kind.COMPLETED : RunEnd.Kind.SIGNALLED,
                    completes ? 0 : random.nextInt(8),
                    detail);
        }

        @Override
        public long now() {
            return now;
        }

        @Override
        public void pauseUntil(long time) {
            now = time;
        }

        @Override
        public boolean moveTo(int core) {
            now += move;
            return random.nextInt(50) > 0;
        }

        @Override
        public boolean guard() {
            now += guard;
            return random.nextDouble() > failing / 2;
        }

        @Override
        public int resumeStep(int replica, Origin origin) {
            return random.nextInt(8);
        }

        @Override
        public boolean memoryWasDamaged() {
            return random.nextInt(10) == 0;
        }

        @Override
        public long runNanos(int fromStep) {
            return (8 - fromStep) * step;
        }

        @Override
        public long run(int replica, int fromStep) {
            now += runNanos(fromStep);
            return outcome();
        }
    }

    @Property(tries = 20_000, seed = "1")
    void noRecoveryStartsAnAttemptThatCannotEndByTheDeadlineAndEachReplays(
            @ForAll @LongRange(min = 0, max = 1L << 60) long seed, @ForAll Guard guard, @ForAll boolean ted) {
        Chaos actions = new Chaos(seed);
        SplittableRandom random = actions.random;
        int cores = random.nextInt(1, 5);
        Retry retry = List.of(
                        Retry.adaptive(),
                        Retry.adaptive(),
                        Retry.fixedCount(random.nextInt(65)),
                        Retry.fixedTime(Duration.ofNanos(random.nextLong(1 << 24))))
                .get(random.nextInt(4));
        Rules rules = new Rules(
                ted ? Protection.TED : Protection.TEM,
                guard,
                RetryRule.of(retry, Duration.ofMillis(1)),
                8,
                random.nextInt(4),
                random.nextInt(17),
                random.nextInt(17),
                0);
        Supplier<CorePool> pools = () -> new CorePool(
                IntStream.range(0, cores).toArray(), Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4), 1);
        Ladder ladder = new Ladder(pools.get(), new Tape().record(actions), Policy.LATEST);
        Situation situation = ladder.situation();
        Arrays.setAll(situation.outcomes, replica -> actions.outcome());
        situation.cores[1] = random.nextInt(Math.min(2, cores));
        situation.guardNanos = actions.guard;
        situation.moveNanos = actions.move;
        situation.deadline = (long) Math.pow(10, random.nextDouble(3, 9));
        ladder.climb(rules);
        assertThat(actions.now).isLessThanOrEqualTo(situation.deadline);

        long[] words = new long[Situation.WORDS];
        situation.save(words, 0);
        Ladder again = new Ladder(
                pools.get(),
                new Tape(Arrays.copyOf(ladder.tape().words(), ladder.tape().length())),
                Policy.LATEST);
        again.situation().load(words, 0);
        again.climb(rules);
        assertThat(List.of(again.tape().length(), again.result().rung))
                .containsExactly(ladder.tape().length(), ladder.result().rung);
    }
}
