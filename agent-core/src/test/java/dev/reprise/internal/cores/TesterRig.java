package dev.reprise.internal.cores;

import dev.reprise.FaultProfile;
import dev.reprise.Platform;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.PoolCopy;
import dev.reprise.internal.recovery.pool.SharedPool;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** One thread's tester on some cores in virtual time, with no agent around it. */
public final class TesterRig implements Platform {
    private static final SelfTest SELF_TEST =
            SelfTest.calibrate(new NativeUnits()).orElseThrow();

    public final Clock clock = new Clock(this);
    public final PoolCopy cores;
    public final ThreadMover mover;
    public final Recorder recorder;
    public final CoreTester tester;

    /** The core that the code which is running believes itself on. */
    public int core;

    public long now;
    int notices;
    private final int count;

    public TesterRig(int count, List<TestTask> testTasks) {
        this.count = count;
        Prior prior = Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4);
        CorePool pool = new CorePool(cores(), prior, 2_000_000);
        Thrown thrown = new Thrown("A test");
        cores = new SharedPool(pool).first(pool);
        mover = new ThreadMover(this, clock, cores.pool, 1_000, thrown);
        recorder = new Recorder(
                new RunHeader("", Policy.LATEST, 0, "", "", cores(), prior, 2_000_000, 1_000_000_000, List.of()),
                0,
                null,
                (words, length) -> ++notices > 0);
        tester = new CoreTester(
                SELF_TEST,
                1_000,
                GuardShare.UNTHROTTLED,
                mover,
                clock,
                new UnverifiedJobs(count, 1),
                new TestTasks(testTasks, thrown),
                recorder);
        mover.moveTo(0);
    }

    public WorkerScreening newScreening() {
        return new WorkerScreening(SELF_TEST, ScreeningPlan.NONE, GuardShare.UNTHROTTLED, clock);
    }

    @Override
    public int[] cores() {
        return IntStream.range(0, count).toArray();
    }

    @Override
    public boolean moveTo(int target) {
        core = target;
        return true;
    }

    @Override
    public boolean isOn(int asked) {
        return asked == core;
    }

    @Override
    public long nanoTime() {
        return now += 10;
    }

    @Override
    public void pauseUntil(long nanoTime) {
        now = Math.max(now, nanoTime);
    }
}
