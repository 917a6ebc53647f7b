package dev.reprise.internal.runtime;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.lane.Simulator;
import dev.reprise.internal.journal.JournalFeed;
import dev.reprise.internal.journal.JournalRing;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Commissioning;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Takes a throw-away agent through every path that the settings can lead to, in virtual time, so that the first real recovery finds its classes loaded
 * and its code compiled. Loading a class allocates, and the interpreter is fifty times slower.
 */
final class Rehearsal implements Platform, Simulator {
    private static final int JOBS = 2_400;
    private static final int SCENES = 12;
    private static final long MOST_NANOS = 60_000_000;
    /** The kinds of task that this JVM has rehearsed. */
    private static final Set<Kind> PLAYED = ConcurrentHashMap.newKeySet();

    private record Kind(
            Placement placement,
            Protection protection,
            Guard guard,
            int replicas,
            boolean stated,
            boolean fixedRetry,
            boolean frames,
            boolean linked,
            boolean journaled) {}

    private final ArithmeticException error = new ArithmeticException();
    private long now;
    private int core;

    // The fault: on which cores, one bit each; until when; and whether it throws or miscalculates.
    private int faultyCores;
    private long faultyUntil;
    private boolean throwing;
    private boolean badSensor;
    private boolean workersLate;
    private final Queue<Runnable> lateEnds = new ArrayDeque<>();

    private static final class Understudy implements ControlLaw {
        private final transient Rehearsal stage;

        @Input(min = 0, max = 1)
        double input;

        @Output
        double output;

        Understudy(Rehearsal stage) {
            this.stage = stage;
        }

        @Override
        public int steps() {
            return 3;
        }

        @Override
        public void step(Tick tick) {
            boolean faulty = (stage.faultyCores & 1 << stage.core) != 0 && stage.now < stage.faultyUntil;
            stage.now += 1_000;
            if (faulty && stage.throwing && tick.step() == 2) {
                throw stage.error;
            }
            output = output / 2 + input + (faulty && !stage.throwing ? (double) stage.now : 0);
        }
    }

    /** @param placements where each task runs */
    static void once(SelfTest selfTest, AgentBuilder settings, List<Placement> placements) {
        List<Kind> kinds = new ArrayList<>();
        for (int i = 0; i < placements.size(); i++) {
            Task<?> task = settings.tasks.get(i);
            Kind kind = new Kind(
                    placements.get(i),
                    task.protection(),
                    task.guard(),
                    task.replicas(),
                    task.guardActivation().isPresent(),
                    !task.retry().equals(Retry.adaptive()),
                    task.frameId().isPresent(),
                    !task.links().isEmpty(),
                    settings.journal != null);
            if (PLAYED.add(kind)) {
                kinds.add(kind);
            }
        }
        if (!kinds.isEmpty()) {
            new Rehearsal().play(selfTest, kinds, settings.journal != null);
            loadSignatures(Dispatcher.class, new HashSet<>());
        }
    }

    /** Before C2 compiles a method, the thread that runs it loads each class in its signature, though no scene has made an object of that. */
    private static void loadSignatures(Class<?> type, Set<Class<?>> seen) {
        if (type.isArray()) {
            loadSignatures(type.getComponentType(), seen);
        } else if (type.getName().startsWith("dev.reprise.internal.")
                && seen.add(type)
                && type.getDeclaredMethods().length > 0) {
            for (Field field : type.getDeclaredFields()) {
                loadSignatures(field.getType(), seen);
            }
        }
    }

    /** One of each kind, after one that feeds their links, and that runs on one core as any may come to. */
    private List<Task<Understudy>> tasks(List<Kind> kinds) {
        Task<Understudy> first = Task.of("first", () -> new Understudy(this))
                .period(Duration.ofNanos(200_000))
                .placement(Placement.SAME_CORE)
                .checkpointInterval(1)
                .resetAfter(1)
                .sense(law -> law.input = badSensor ? 2 : 0.5)
                .failSafe((law, failure) -> failure.signal())
                .build();
        List<Task<Understudy>> tasks = new ArrayList<>(List.of(first));
        for (Kind kind : kinds) {
            Task.Builder<Understudy> task = first.toBuilder()
                    .name("kind" + tasks.size())
                    .placement(kind.placement)
                    .protection(kind.protection)
                    .guard(kind.guard)
                    .replicas(kind.replicas);
            if (kind.stated) {
                task.guardActivation(0.02);
            }
            if (kind.fixedRetry) {
                task.retry(Retry.fixedCount(1));
            }
            if (kind.frames) {
                task.frames(tasks.size(), frame -> {});
            }
            if (kind.linked) {
                task.inputFrom(first, Duration.ofDays(1), (from, to) -> {});
            }
            tasks.add(task.build());
        }
        return tasks;
    }

    private void play(SelfTest selfTest, List<Kind> kinds, boolean journaled) {
        List<Task<Understudy>> tasks = tasks(kinds);
        Task<Understudy> tem = tasks.get(0);
        AgentBuilder settings =
                new AgentBuilder().platform(this).trustPlatform().diagnosisTime(Duration.ofNanos(10_000));
        tasks.forEach(settings::task);
        CommissionedLaw commission = Commissioning.of(tem, tem.factory(), this, 0, false);
        Preparation preparation = new Preparation(selfTest, 0, 1_000, Collections.nCopies(tasks.size(), commission), 0);
        Assembly assembly = new Assembly(settings, this);
        JournalRing ring = journaled ? new JournalRing(1 << 20, 1 << 15, (words, length) -> true) : null;
        Agent agent = assembly.wire(
                assembly.header(preparation),
                preparation,
                null,
                null,
                ring == null ? null : new JournalFeed(ring),
                null);
        long start = System.nanoTime();
        for (int job = 0;
                job < JOBS && (job < tasks.size() * SCENES || System.nanoTime() - start < MOST_NANOS);
                job++) {
            scene(agent, tasks.get(job / SCENES % tasks.size()), job % SCENES);
            if (ring != null) {
                ring.drain();
            }
        }
        // A hang and its incident may come when the heap is too full to load a class.
        agent.begin(tem, now);
        agent.services().watch(0);
        agent.services().watch(tem.hangTimeout().toNanos());
        agent.finish(tem);
        agent.pause(tem);
        agent.run(tem);
        agent.services().poll();
    }

    private void scene(Agent agent, Task<?> task, int scene) {
        throwing = scene % 2 == 1;
        badSensor = scene == 11;
        workersLate = scene == 4;
        faultyCores = scene == 8 || scene == 9 ? 0b111 : 0b001;
        faultyUntil = now + (scene < 6 ? 4_000 + scene * 1_000 : 1_000_000);
        if (scene == 10) {
            agent.begin(task, now);
            agent.finish(task);
        } else {
            agent.run(task);
        }
        if (scene % 4 != 0) {
            faultyCores = 0;
        }
        while (!lateEnds.isEmpty()) {
            lateEnds.remove().run();
        }
        agent.idle(now + 20_000);
        for (int each = 0; each < 3 && scene % 3 == 2; each++) {
            agent.clearQuarantine(each);
        }
        now += 1_000_000;
    }

    @Override
    public int[] cores() {
        return new int[] {0, 1, 2};
    }

    @Override
    public boolean moveTo(int target) {
        core = target;
        return true;
    }

    @Override
    public long nanoTime() {
        now += 500;
        return now;
    }

    @Override
    public void pauseUntil(long nanoTime) {
        now = Math.max(now, nanoTime);
    }

    @Override
    public void runBeside(int cpu, Runnable work, Runnable ended) {
        int callers = core;
        core = cpu;
        work.run();
        core = callers;
        if (workersLate) {
            lateEnds.add(ended);
        } else {
            ended.run();
        }
    }

    @Override
    public void runBesideAt(long nanoTime, int cpu, Runnable work) {
        work.run();
    }

    @Override
    public void awaitWork(long nanoTime) {
        pauseUntil(nanoTime);
    }
}
