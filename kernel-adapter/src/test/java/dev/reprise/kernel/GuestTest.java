package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.Verdict;
import dev.reprise.kernel.internal.linux.Affinity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An agent with no settings, on this machine's real cores, in a host that has a loop of its own. */
@Timeout(60)
class GuestTest {
    private static final ThreadLocal<Double> TRIM = ThreadLocal.withInitial(() -> 0.0);

    private int[] all;

    static class Plain implements ControlLaw {
        @Input(min = 0, max = 1)
        double in = 0.5;

        @Output
        double out;

        @Override
        public void step(Tick tick) {
            out += in;
        }
    }

    /** Long enough for the agent to pin the caller while it runs. */
    static final class Slow extends Plain {
        @Override
        public void step(Tick tick) {
            for (int i = 0; i < 200_000; i++) {
                out = out * 0.5 + in;
            }
        }
    }

    static final class Logs extends Plain {
        static int steps;

        @Override
        public void step(Tick tick) {
            steps++;
            out += in;
        }
    }

    static final class Trimmed extends Plain {
        @Override
        public void step(Tick tick) {
            out += in + TRIM.get();
        }
    }

    @BeforeEach
    void needTwoCores() {
        assumeTrue(Cores.detect().cores().length > 1, "needs two cores on Linux");
        all = Affinity.ofThisThread().processors();
        assertThat(all).hasSizeGreaterThan(1);
    }

    private static Task.Builder<Plain> task(Supplier<Plain> factory) {
        return Task.of("guest", factory).period(Duration.ofSeconds(5));
    }

    private static int[] maskOfANewThread() {
        return CompletableFuture.supplyAsync(
                        () -> Affinity.ofThisThread().processors(), work -> new Thread(work).start())
                .join();
    }

    static Stream<Arguments> laws() {
        return Stream.of(
                law(Plain::new, Placement.PARALLEL, "its law may run on any thread"),
                law(Slow::new, Placement.PARALLEL, "its law may run on any thread"),
                law(Logs::new, Placement.CROSS_CORE, "Logs.steps"),
                law(Trimmed::new, Placement.CROSS_CORE, "ThreadLocal"));
    }

    private static Arguments law(Supplier<Plain> factory, Placement placement, String reason) {
        return Arguments.of(Named.of(factory.get().getClass().getSimpleName(), factory), placement, reason);
    }

    @ParameterizedTest
    @MethodSource("laws")
    void usesTwoCoresAndLeavesTheHostsThreadsAllOfThem(Supplier<Plain> factory, Placement placement, String reason) {
        List<int[]> masks = new ArrayList<>();
        double[] reading = {0};
        Task<Plain> task = task(factory)
                .sense(law -> {
                    law.in = reading[0];
                    masks.add(maskOfANewThread());
                })
                .actuate(law -> masks.add(maskOfANewThread()))
                .failSafe((law, failure) -> masks.add(maskOfANewThread()))
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            masks.add(maskOfANewThread());
            for (int job = 0; job < 20; job++) {
                reading[0] = job == 10 ? 7 : 0.5;
                assertThat(agent.run(task)).isEqualTo(job == 10 ? Verdict.FAIL_SAFE : Verdict.DELIVERED);
                masks.add(maskOfANewThread());
                agent.idle(System.nanoTime() + 1_000_000);
                masks.add(maskOfANewThread());
            }
            Health.TaskHealth health = agent.health().task("guest");
            assertThat(health.placement()).isEqualTo(placement);
            assertThat(health.coverage()).contains(reason);
        }
        assertThat(masks).hasSize(82).containsOnly(all);
    }

    @Test
    void callsAPlatformOfTheApplicationsOwnOnlyFromItsThread() {
        Task<Plain> task = task(Plain::new).build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().task(task).platform(new PretendCores(2)).start()) {
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
            assertThat(agent.health().task("guest").placement()).isEqualTo(Placement.CROSS_CORE);
        }
    }

    @Test
    void aNamedPlacementKeepsItsMeaning() {
        Task<Plain> task = task(Plain::new).placement(Placement.SAME_CORE).build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
            assertThat(agent.health().task("guest").placement()).isEqualTo(Placement.SAME_CORE);
        }
    }
}
