package dev.reprise.internal.runtime;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Task;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The program that each process of a {@link PairHistory} runs. Its callbacks report to that history's judge. One thread's histories share it. */
final class PairApplication implements Platform {
    static final Duration PERIOD = Duration.ofMillis(10);
    static final long TAKEOVER_NANOS = 30_000_000;

    final List<Task<?>> tasks;
    final boolean hasTable;
    PairHistory history;

    private final Assembly assembly;
    private final Preparation preparation;
    private long idleNanos;

    PairApplication(boolean hasTable) {
        this(hasTable, 0);
    }

    /** @param version 1 or 2, if it may be a candidate */
    PairApplication(boolean hasTable, int version) {
        this.hasTable = hasTable;
        Task<PairLaws.Planner> planner = common(
                        Task.of(
                                "planner",
                                () -> version == 2
                                        ? new PairLaws.NextPlanner(() -> disturb(0))
                                        : new PairLaws.Planner(() -> disturb(0), hasTable ? 4_100 : 1)),
                        0)
                .placement(Placement.SAME_CORE)
                .sense(law -> call(() -> {
                    law.sense(history.sensing(0, law.serial), history.bits[0]);
                    history.judge.sensed(0, law.sensor);
                }))
                .actuate(law -> call(() -> {
                    history.judge.delivered(history.machine.current, 0, law.job, law.digest);
                    TaskTwin.check(law.version == Math.max(1, version), "it has the gain of version %d", law.version);
                    history.judge.timed(law.elapsed, PERIOD.toNanos());
                }))
                .build();
        Task<PairLaws.Follower> follower = common(
                        Task.of(
                                "follower",
                                () -> version == 2
                                        ? new PairLaws.NextFollower(() -> disturb(1))
                                        : new PairLaws.Follower(() -> disturb(1))),
                        1)
                .placement(Placement.CROSS_CORE)
                .inputFrom(
                        planner,
                        Duration.ofDays(1),
                        (from, to) -> call(() -> {
                            history.judge.copied(from);
                            to.copy(from.pose, from.limits, history.bits[1]);
                        }))
                .sense(law -> call(() -> {
                    law.sense(history.sensing(1, law.serial), history.bits[1]);
                    history.judge.sensed(1, law.sensor);
                }))
                .frames(PairJudge.FRAME_ID, frame -> call(() -> history.judge.transmitted(frame)))
                .actuate(law -> call(() -> history.judge.delivered(history.machine.current, 1, law.job, law.digest)))
                .build();
        tasks = List.of(planner, follower);
        AgentBuilder builder = new AgentBuilder()
                .task(planner)
                .task(follower)
                .platform(this)
                .testPeriod(Duration.ofDays(1))
                .standby(Path.of("simulated"))
                .takeoverAfter(Duration.ofNanos(TAKEOVER_NANOS))
                .resumeWithin(Duration.ofHours(1))
                .candidate(version > 0)
                .onActive(() -> history.activated())
                .onStandby(() -> history.stoodDown())
                .onIncident(incident -> history.heard(incident));
        assembly = new Assembly(builder).on(() -> history.machine.current);
        preparation = assembly.commission(Preparation.NATIVE_UNITS, Task::factory);
    }

    Agent start() {
        return assembly.assemble(preparation);
    }

    @Override
    public int[] cores() {
        return new int[] {0, 1};
    }

    @Override
    public boolean moveTo(int core) {
        return true;
    }

    @Override
    public long nanoTime() {
        return history == null ? idleNanos += 200 : history.machine.current.nanoTime();
    }

    @Override
    public void pauseUntil(long nanoTime) {
        if (history != null && !history.machine.current.dead) {
            history.machine.now = Math.max(history.machine.now, nanoTime);
        }
    }

    private <L extends ControlLaw> Task.Builder<L> common(Task.Builder<L> task, int place) {
        return task.period(PERIOD)
                .hangTimeout(Duration.ofMillis(20))
                .guard(Guard.NEVER)
                .resetAfter(TaskTwin.RESET_AFTER)
                .pauseAfter(TaskTwin.PAUSE_AFTER)
                .failSafe((law, failure) -> call(() -> history.failedSafe(place, failure)));
    }

    private long disturb(int task) {
        return history == null ? 0 : history.disturb(task);
    }

    private void call(Runnable callback) {
        history.callback(callback);
    }
}
