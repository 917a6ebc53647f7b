package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outputs that are objects cross a link as they would if the consumer were handed the producer's own. */
class LinkedObjectsTest {
    private static final Duration AGE = Duration.ofMinutes(1);

    static final class Pose {
        final double x;

        Pose(double x) {
            this.x = x;
        }
    }

    static final class Track {
        double age;
    }

    /** Makes a new pose in each job, ages its tracks in place, and drops the oldest of them, so that the others move up. */
    static final class Tracker implements ControlLaw {
        @Output
        Pose pose = new Pose(0);

        @Output
        final List<Track> tracks = new ArrayList<>();

        @Override
        public void step(Tick tick) {
            pose = new Pose(pose.x + 1);
            tracks.forEach(track -> track.age++);
            tracks.add(new Track());
            if (tracks.size() > 8) {
                tracks.remove(0);
            }
        }
    }

    /** Keeps the last pose, and follows one track for as long as it is among the inputs. */
    static final class Follower implements ControlLaw {
        @Input
        Pose pose = new Pose(0);

        @Input
        List<Track> tracks = new ArrayList<>();

        @Output
        double moved;

        @Output
        double followed;

        private Pose last = new Pose(0);
        private Track target = new Track();

        @Override
        public void step(Tick tick) {
            moved = pose.x - last.x;
            last = pose;
            target = tracks.isEmpty() || tracks.contains(target) ? target : tracks.get(tracks.size() - 1);
            followed = target.age;
        }
    }

    private static void copy(Tracker from, Follower to) {
        to.pose = from.pose;
        to.tracks = from.tracks;
    }

    @Test
    void aConsumerThatKeepsObjectsAndMissesJobsGivesWhatItsBareTwinGives() {
        List<String> given = new ArrayList<>();
        Task<Tracker> tracker = Task.of("tracker", Tracker::new).period(AGE).build();
        Task<Follower> follower = Task.of("follower", Follower::new)
                .period(AGE)
                .inputFrom(tracker, AGE, LinkedObjectsTest::copy)
                .actuate(law -> given.add(law.moved + " " + law.followed))
                .build();
        RecoveryAgent agent = new Stage(1).agent(tracker, follower);
        Tracker bareTracker = new Tracker();
        Follower bareFollower = new Follower();
        List<String> expected = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        Tick tick = Tick.of(0, 0, AGE);
        for (int job = 0; job < 400; job++) {
            if (job == 0 || random.nextBoolean()) {
                agent.run(tracker);
                bareTracker.step(tick);
            } else {
                agent.run(follower);
                copy(bareTracker, bareFollower);
                bareFollower.step(tick);
                expected.add(bareFollower.moved + " " + bareFollower.followed);
            }
        }
        assertThat(given).isEqualTo(expected).contains("3.0 7.0");
    }

    /** Its two tracks change places in each job. */
    static final class Juggler implements ControlLaw {
        @Output
        final Track[] tracks = {new Track(), new Track()};

        @Output
        double count;

        @Override
        public void step(Tick tick) {
            Track first = tracks[0];
            first.age = ++count;
            tracks[0] = tracks[1];
            tracks[1] = first;
        }
    }

    /** In a new JVM without C2, as {@link AllocationTest} explains. */
    @Test
    void aLinkAllocatesNothingWhetherItIsFreshOrStale(@TempDir Path journal) throws IOException {
        assertThat(Jvm.output(Jvm.start(true, LinkedObjectsTest.class, journal)))
                .contains("allocated 0 bytes", "fail-safes 2000");
    }

    public static void main(String[] arguments) {
        Stage stage = new Stage(1);
        Task<Juggler> juggler = Task.of("juggler", Juggler::new).period(AGE).build();
        Task<LinksTest.Echo> echo = Task.of("echo", LinksTest.Echo::new)
                .period(AGE)
                .inputFrom(juggler, AGE, (from, to) -> to.first = from.count + from.tracks[0].age)
                .failSafe((law, failure) -> failure.signal())
                .build();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (RecoveryAgent agent =
                stage.builder(juggler, echo).journal(Path.of(arguments[0])).start()) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int job = 0; job < 20_000; job++) {
                if (job % 10 == 0) {
                    stage.now += AGE.toNanos();
                } else {
                    agent.run(juggler);
                }
                agent.run(echo);
            }
            long allocated = threads.getCurrentThreadAllocatedBytes() - before;
            System.out.println("allocated " + allocated + " bytes");
            System.out.println("fail-safes " + agent.health().tasks().get(1).failSafes());
        }
    }
}
