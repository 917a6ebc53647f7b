package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.injection.internal.access.Recording;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns on a law whose inputs are objects: drawn, or played from a journal. */
class ObjectInputsTest {
    private static final int JOBS = 30;

    @TempDir
    static Path journal;

    record Point(double x, double y) {}

    static final class Follower implements ControlLaw {
        @Input
        List<Point> route = List.of();

        @Input
        Point seen = new Point(0, 0);

        @Input
        double gain;

        @Output
        Point error = new Point(0, 0);

        @Override
        public void step(Tick tick) {
            // It computes nothing until it is given a route.
            if (!route.isEmpty()) {
                Point goal = route.get(route.size() - 1);
                error = new Point(gain * (goal.x() - seen.x()), gain * (goal.y() - seen.y()));
            }
        }
    }

    /** Routes of 3 and 400 points by turns: the long ones are journaled as constants. */
    private static void sense(Follower law, int job) {
        if (job % 5 == 0) {
            law.route = IntStream.range(0, job % 10 == 0 ? 3 : 400)
                    .mapToObj(i -> new Point(job + 0.1, i))
                    .toList();
        }
        law.seen = new Point(job / 3.0, -job);
        law.gain = 1 + job / 7.0;
    }

    @BeforeAll
    static void record() {
        int[] job = {0};
        Task<Follower> task = Task.of("follower", Follower::new)
                .period(Duration.ofMinutes(1))
                .sense(law -> sense(law, job[0]++))
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .platform(Platform.unpinned())
                .task(task)
                .journal(journal)
                .start()) {
            IntStream.range(0, JOBS).forEach(i -> agent.run(task));
        }
    }

    @Test
    void aRecordingGivesTheSameValuesAndKeepsAnObjectForAsLongAsSenseDid() {
        Recording.Player player = Recording.read(journal, Follower.class).player(0);
        System.gc();
        Follower played = new Follower();
        Follower sensed = new Follower();
        List<List<Point>> routes = new ArrayList<>();
        for (int job = 0; job < 2 * JOBS; job++) {
            player.write(played);
            sense(sensed, job % JOBS);
            assertThat(played)
                    .usingRecursiveComparison()
                    .comparingOnlyFields("seen", "gain")
                    .isEqualTo(sensed);
            assertThat(played.route).isEqualTo(sensed.route);
            routes.add(played.route);
            assertThat(played.route).isSameAs(routes.get(job - job % 5));
        }
    }

    @Test
    void drawnInputsExerciseTheLaw() {
        assertProtectionMatters(Campaign.of(Follower.class));
    }

    @Test
    void aJournalsInputsExerciseTheLaw() {
        assertProtectionMatters(Campaign.of(Follower.class).inputs(journal));
    }

    @Test
    void aJournalOfAnotherLawIsRefused() {
        assertThatThrownBy(() -> Campaign.of(CampaignTest.Lag.class).inputs(journal))
                .hasMessageContaining("has no delivered job of");
    }

    private static void assertProtectionMatters(Campaign<Follower> campaign) {
        campaign.trials(40);
        assertThat(campaign.task(task -> task.protection(Protection.NONE)).run().wrongOutput())
                .isPositive();
        campaign.task(task -> task.protection(Protection.TEM).placement(Placement.CROSS_CORE));
        assertThat(campaign.run().assertNoWrongOutput().recovered()).isPositive();
    }
}
