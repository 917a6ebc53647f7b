package dev.reprise;

import dev.reprise.internal.job.lane.Simulator;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Cores in virtual time, with a fault that laws can ask about. The agent sees only the platform. */
final class Stage implements Platform, Simulator {
    static final long STEP_NANOS = 10_000;
    static final long MOVE_NANOS = 20_000;
    static final long FOR_EVER = Long.MAX_VALUE / 4;
    static final Duration PERIOD = Duration.ofMillis(2);

    final List<Incident> incidents = new ArrayList<>();
    final BitSet unreachable = new BitSet();
    volatile long now;
    int core;
    int moves;
    int releases;
    int faultyCore = -1;
    long faultyFrom;
    long faultyUntil;

    /** For each core, how much longer than its work a worker takes to reply. */
    final long[] delays = new long[8];

    private final List<Ending> endings = new ArrayList<>();
    private final int cores;
    private boolean beside;

    private static final class Ending {
        long time;
        int core;
        Runnable action;
    }

    Stage(int cores) {
        this.cores = cores;
    }

    /** From this long after now, for this long. */
    void fault(int onCore, long after, long nanos) {
        faultyCore = onCore;
        faultyFrom = now + after;
        faultyUntil = faultyFrom + nanos;
    }

    /** Takes the time of one step, and tells whether the fault was active as it began. */
    boolean step() {
        boolean faulty = core == faultyCore && now >= faultyFrom && now < faultyUntil;
        now += STEP_NANOS;
        return faulty;
    }

    AgentBuilder builder(Task<?>... tasks) {
        AgentBuilder builder =
                new AgentBuilder().platform(this).onIncident(incidents::add).testPeriod(Duration.ofDays(1));
        Arrays.stream(tasks).forEach(builder::task);
        return builder;
    }

    Agent agent(Task<?>... tasks) {
        return new Assembly(builder(tasks), this).assemble();
    }

    static Agent assemble(AgentBuilder builder) {
        return new Assembly(builder).assemble();
    }

    String story(Agent agent) {
        agent.services().poll();
        return incidents.stream().map(Incident::toString).collect(Collectors.joining("\n"));
    }

    @Override
    public int[] cores() {
        return IntStream.range(0, cores).toArray();
    }

    @Override
    public boolean moveTo(int target) {
        if (target != core && !unreachable.get(target)) {
            core = target;
            moves++;
            now += MOVE_NANOS;
        }
        return !unreachable.get(target);
    }

    @Override
    public boolean isOn(int asked) {
        return asked == core;
    }

    @Override
    public void release() {
        releases++;
    }

    @Override
    public long nanoTime() {
        now += 10;
        endWork();
        return now;
    }

    @Override
    public void pauseUntil(long nanoTime) {
        now = Math.max(now, nanoTime);
        endWork();
    }

    @Override
    public void runBeside(int cpu, Runnable work, Runnable ended) {
        long start = now;
        int callers = core;
        core = cpu;
        beside = true;
        work.run();
        beside = false;
        Ending ending = new Ending();
        ending.time = now + delays[cpu];
        ending.core = cpu;
        ending.action = ended;
        endings.add(ending);
        core = callers;
        now = start;
    }

    /** No fault of this stage reaches the self-test, so a screening would show nothing. */
    @Override
    public void runBesideAt(long nanoTime, int cpu, Runnable work) {}

    @Override
    public void awaitWork(long nanoTime) {
        pauseUntil(endings.stream().mapToLong(ending -> ending.time).reduce(nanoTime, Math::min));
    }

    /** Has the workers of a core reply now, however late they were to be. */
    void release(int onCore) {
        delays[onCore] = 0;
        endings.stream().filter(ending -> ending.core == onCore).forEach(ending -> ending.time = now);
        endWork();
    }

    private void endWork() {
        for (int i = endings.size() - 1; i >= 0 && !beside; i--) {
            if (endings.get(i).time <= now) {
                endings.remove(i).action.run();
            }
        }
    }
}
