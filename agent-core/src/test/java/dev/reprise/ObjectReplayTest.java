package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Journals of laws whose state or inputs are lambdas, constants, or too long for one record. */
class ObjectReplayTest {
    private static final int POINTS = 400;

    /** Six jobs, with a snapshot before the first and after the fourth. */
    private static List<long[]> camera;

    @TempDir
    Path journal;

    @TempDir
    Path rewritten;

    /** Two of its lambdas differ in nothing but their code, so a mix-up shows only in the output. */
    static final class Shaper implements ControlLaw {
        @Output
        double value = 1;

        private DoubleUnaryOperator next = DoubleUnaryOperator.identity();

        @Override
        public void step(Tick tick) {
            value = next.applyAsDouble(value);
            double by = 2 + tick.job() % 5;
            next = tick.job() % 2 == 0 ? old -> old + by : old -> old / by;
        }
    }

    record Point(double x, double y) {}

    record Trajectory(List<Point> points) {
        static Trajectory of(int number) {
            return new Trajectory(IntStream.range(0, POINTS)
                    .mapToObj(i -> new Point(i, number))
                    .toList());
        }
    }

    static final class Follower implements ControlLaw {
        @Input
        Trajectory trajectory = new Trajectory(List.of(new Point(0, 0)));

        /** Makes each job's record long, so that a few hundred fill a segment. */
        @Input(min = 0, max = 1)
        final double[] scan = new double[300];

        @Output
        double travelled;

        @Override
        public void step(Tick tick) {
            Point point = trajectory.points().get((int)
                    (tick.job() % trajectory.points().size()));
            travelled += point.x() + point.y();
        }
    }

    /** Its inputs, and so its state, take two records. */
    static final class Camera implements ControlLaw {
        static final int PIXELS = 12_000;

        @Input(min = 0, max = 100)
        final double[][] pixels = new double[1][PIXELS];

        @Output
        double brightness;

        @Override
        public void step(Tick tick) {
            brightness += pixels[0][0] + pixels[0][PIXELS - 1];
        }
    }

    /** Replays a journal, in a process of its own. */
    public static void main(String[] arguments) {
        Replay.Result result = Replay.of(Path.of(arguments[0])).run();
        System.out.println(
                "jobs " + result.jobs() + ", skipped " + result.skippedJobs() + ", " + result.first() + result.notes());
    }

    @BeforeAll
    static void recordTheCamera(@TempDir Path journal) throws IOException {
        record(journal, Camera::new, 6, 400_000_000, (law, job) -> Arrays.fill(law.pixels[0], job + 1));
        camera = Frames.read(journal);
    }

    @Test
    void aLambdaReplaysFromASnapshotInANewProcess() throws IOException {
        record(journal, Shaper::new, 20, 110_000_000, (law, job) -> {});
        List<long[]> records = new ArrayList<>(Frames.read(journal));
        records.removeIf(record -> (Frames.is(RecordType.JOB, record) && record[2] < 11)
                || (Frames.is(RecordType.STATE, record) && record[1] < 11));
        assertThat(Jvm.output(Jvm.start(false, ObjectReplayTest.class, Frames.write(rewritten, records))))
                .contains("jobs 9, skipped 0, [][]");
    }

    @Test
    void aTrajectoryIsJournaledWhenItChangesAndNotInEveryJob() throws IOException {
        List<Trajectory> trajectories =
                IntStream.range(0, 4).mapToObj(Trajectory::of).toList();
        record(journal, Follower::new, 200, 2_000_000, (law, job) -> law.trajectory = trajectories.get(job / 50));
        long words =
                Frames.read(journal).stream().mapToLong(record -> record.length).sum();
        long plainWords = 200L * new Follower().scan.length;
        assertThat(words - plainWords)
                .as("four trajectories, where 200 would take 320,000")
                .isBetween(4L * 2 * POINTS, 32_000L);
        assertThat(Replay.of(journal).run()).extracting("jobs", "divergences").containsExactly(200L, 0L);
    }

    @Test
    void aLaterSegmentHasTheTrajectoryThatCameBeforeIt() throws IOException {
        Trajectory trajectory = Trajectory.of(7);
        record(journal, Follower::new, 600, 20_000_000, (law, job) -> law.trajectory = trajectory);
        List<Path> segments =
                JournalDirectory.segments(JournalDirectory.runs(journal).get(0));
        assertThat(segments).hasSizeGreaterThan(1);
        Replay.Result result = Replay.of(segments.get(1)).run();
        assertThat(result.jobs()).isBetween(50L, 400L);
        assertThat(result).extracting("skippedJobs", "divergences", "notes").containsExactly(0L, 0L, List.of());
    }

    @Test
    void aStateLongerThanARecordIsSplitAndJoined() throws IOException {
        List<long[]> records = new ArrayList<>(camera);
        assertThat(records).noneMatch(record -> Frames.is(RecordType.STATE, record));
        int later = startsOf(RecordType.STATE, records)[1];
        records.subList(startsOf(RecordType.STATE, records)[0], later).clear();
        assertThat(Replay.of(Frames.write(rewritten, records)).run())
                .extracting("jobs", "skippedJobs", "divergences")
                .containsExactly(2L, 0L, 0L);
    }

    @Test
    void theStartOfOneRecordIsNeverJoinedToTheEndOfTheNext() throws IOException {
        List<long[]> records = new ArrayList<>(camera);
        int[] jobs = startsOf(RecordType.JOB, records);
        for (int lost = jobs[0] + 1; lost <= jobs[1]; lost++) {
            records.set(lost, new long[0]);
        }
        List<Long> read = new ArrayList<>();
        JournalReader.read(Frames.write(rewritten, records), 0, new JournalVisitor() {
            @Override
            public void job(int task, JobRecord job) {
                read.add(job.job);
            }
        });
        assertThat(read).containsExactly(2L, 3L, 4L, 5L);
    }

    /** The places of the first parts of the split records of a type. */
    private static int[] startsOf(RecordType type, List<long[]> records) {
        return IntStream.range(0, records.size())
                .filter(i -> Frames.is(RecordType.PART, records.get(i)))
                .filter(i -> records.get(i)[3] == 0 && RecordType.of(records.get(i)[4]) == type)
                .toArray();
    }

    private static <L extends ControlLaw> void record(
            Path journal, Supplier<L> factory, int jobs, long pauseNanos, ObjIntConsumer<L> sense) {
        Stage stage = new Stage(2);
        int[] job = {0};
        Task<L> task = Task.of("law", factory)
                .period(Stage.PERIOD)
                .sense(law -> sense.accept(law, job[0]))
                .build();
        try (Agent agent = Stage.assemble(stage.builder(task).journal(journal).journalLimit(32 << 20))) {
            for (; job[0] < jobs; job[0]++) {
                assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                agent.services().poll();
                stage.now += pauseNanos;
            }
        }
    }
}
