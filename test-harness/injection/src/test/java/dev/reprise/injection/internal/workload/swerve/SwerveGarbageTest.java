package dev.reprise.injection.internal.workload.swerve;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwerveGarbageTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int JOBS = 1_500;

    @ParameterizedTest
    @CsvSource({"ON_ERROR, 2", "AUTO, 5"})
    void aJobCostsItsRunsAndACopyOfTheSignalsForEach(Guard guard, int runs) {
        SwerveRobot bare = SwerveRobot.inAMatch();
        Swerve twin = new Swerve();
        Tick[] ticks = IntStream.range(0, 2 * JOBS)
                .mapToObj(job -> Tick.of(job, 0, Duration.ofMillis(20)))
                .toArray(Tick[]::new);
        long unprotected = bytesEach(job -> {
            bare.sense(twin);
            twin.step(ticks[job]);
            bare.actuate(twin);
        });

        SwerveRobot robot = SwerveRobot.inAMatch();
        Task<Swerve> task = Task.of("swerve", Swerve::new)
                .period(Duration.ofSeconds(1))
                .placement(Placement.SAME_CORE)
                .guard(guard)
                .sense(robot::sense)
                .actuate(robot::actuate)
                .build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().platform(Platform.unpinned()).task(task).start()) {
            assertThat(bytesEach(job -> agent.run(task))).isLessThanOrEqualTo((1 + runs) * unprotected);
            assertThat(agent.health().task("swerve").delivered()).isEqualTo(2 * JOBS);
        }
    }

    private static long bytesEach(IntConsumer job) {
        IntStream.range(0, JOBS).forEach(job);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        for (int number = JOBS; number < 2 * JOBS; number++) {
            job.accept(number);
        }
        return (THREADS.getCurrentThreadAllocatedBytes() - before) / JOBS;
    }
}
