package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each fault here spoils the first run that it meets in every fifth job. No retry or test shows it again. */
class OutvotedCoreTest {
    @TempDir
    Path directory;

    private final Stage stage = new Stage(2);
    private final List<Law> instances = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private Predicate<Law> struck = law -> false;
    private long armedFor = -1;

    static final class Law implements ControlLaw {
        @Output
        long count;

        private final transient BiPredicate<Law, Long> spoiled;

        Law(BiPredicate<Law, Long> spoiled) {
            this.spoiled = spoiled;
        }

        @Override
        public void step(Tick tick) {
            count += spoiled.test(this, tick.job()) ? 1_000 + tick.job() : 1;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void aCoreThatKeepsErringIsTakenOutThoughItPassesEveryTest(Placement placement) {
        struck = law -> stage.core == 1;
        Health health = run(placement, 40);

        assertThat(health.core(1).state()).as(stage.incidents.toString()).isEqualTo(Health.CoreState.QUARANTINED);
        assertThat(health.core(1).outvoted()).isEqualTo(32);
        assertThat(health.core(0).outvoted()).isZero();
        assertThat(stage.incidents.toString())
                .contains("core 1 is quarantined: it passes its tests, but the last 32 runs");
    }

    @Test
    void theCountOutlivesTheProcess() {
        struck = law -> stage.core == 1;
        assertThat(run(Placement.PARALLEL, 20).core(1).state()).isEqualTo(Health.CoreState.HEALTHY);
        assertThat(run(Placement.PARALLEL, 12).core(1).state()).isEqualTo(Health.CoreState.QUARANTINED);
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void frequentTransientsTakeNoCoreOut(Placement placement) {
        struck = law -> random.nextBoolean();
        Health health = run(placement, 400);

        assertThat(health.cores()).allMatch(core -> core.state() == Health.CoreState.HEALTHY && core.outvoted() > 64);
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void norDoesOneDamagedReplica(Placement placement) {
        struck = law -> law == instances.get(0);
        Health health = run(placement, 200);

        assertThat(health.cores()).allMatch(core -> core.state() == Health.CoreState.HEALTHY && core.outvoted() > 32);
    }

    private Health run(Placement placement, int errors) {
        Task<Law> task = Task.of("law", () -> new Law(this::spoils))
                .period(Stage.PERIOD)
                .placement(placement)
                .guard(Guard.ON_ERROR)
                .build();
        try (Agent agent =
                new Assembly(stage.builder(task).estimatesFile(directory.resolve("estimates")), stage).assemble()) {
            for (int job = 0; job < 5 * errors; job++) {
                armedFor = job % 5 == 0
                                && agent.health().cores().stream()
                                        .noneMatch(core -> core.state() == Health.CoreState.QUARANTINED)
                        ? job
                        : -1;
                assertThat(agent.run(task).actuated()).isTrue();
                armedFor = -1;
                agent.idle(stage.now + 1_000_000);
                stage.pauseUntil(stage.now + Stage.PERIOD.toNanos());
                agent.services().poll();
            }
            return agent.health();
        }
    }

    private boolean spoils(Law law, long job) {
        stage.step();
        if (job != armedFor) {
            return false;
        } else if (instances.isEmpty()) {
            instances.add(law);
        }
        armedFor = struck.test(law) ? -1 : job;
        return armedFor < 0;
    }
}
