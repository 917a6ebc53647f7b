package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.state.replica.TestReplica;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs a law under the agent, with upsets, and holds each delivered job against an unprotected instance that has none. */
final class Twin<L extends Twin.Law> {
    /** An upset feeds the state something wrong as well. */
    abstract static class Law implements ControlLaw {
        @Input(min = 0, max = 1_000_000)
        long input;

        @Output
        long result;

        transient Twin<?> twin;

        abstract void feed(long value);

        abstract long report();

        void sense(int job) {}

        @Override
        public final void step(Tick tick) {
            boolean upset = twin != null && twin.strikes();
            feed(input);
            if (upset) {
                for (int i = 0; i <= twin.job % 40; i++) {
                    feed(input / 2 + i + 1);
                }
                if (twin.throwing) {
                    throw Adder.BUG;
                }
            }
            result = report() + (upset ? 1 : 0);
        }
    }

    final Stage stage = new Stage(3);
    final Task<L> task;
    final Agent agent;
    final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
    final List<String> failures = new ArrayList<>();
    L bare;
    int job = -1;

    private final Supplier<L> factory;
    private final SplittableRandom random;
    private String story = "";
    private long input;
    private long delivered;
    private int runs;
    private int struckRun = -1;
    private boolean everyRun;
    private boolean throwing;

    Twin(Supplier<L> factory, long seed) {
        this(factory, seed, task -> {}, agent -> {});
    }

    Twin(Supplier<L> factory, long seed, Consumer<Task.Builder<L>> settings, Consumer<AgentBuilder> more) {
        this.factory = factory;
        random = new SplittableRandom(seed);
        bare = factory.get();
        Task.Builder<L> builder = Task.of("law", () -> {
                    L law = factory.get();
                    law.twin = this;
                    return law;
                })
                .period(Stage.PERIOD)
                .placement(seed % 2 == 0 ? Placement.SAME_CORE : Placement.CROSS_CORE)
                .sense(this::sense)
                .actuate(law -> delivered = law.result)
                .failSafe((law, failure) -> failures.add(failure.cause() + " " + failure.signal()));
        settings.accept(builder);
        task = builder.build();
        AgentBuilder agentBuilder = stage.builder(task).diagnosisTime(Duration.ofNanos(50_000));
        more.accept(agentBuilder);
        agent = new Assembly(agentBuilder, stage).assemble();
    }

    /** Jobs of which some are upset once, some restarted on a spare, some undone for good, and some the first after a reset. */
    Twin<L> throughUpsets(int jobs) {
        for (int i = 0; i < jobs; i++) {
            int event = random.nextInt(40);
            throwing = random.nextBoolean();
            if (event < 6) {
                assertThat(upset(event % 2)).as("job %d: %s", job, failures).isEqualTo(Verdict.RECOVERED);
            } else if (event == 6) {
                throwing = true;
                stage.fault(0, 0, 5_000_000);
                assertThat(run().actuated()).as("job %d: %s", job, story).isTrue();
            } else if (event == 7) {
                assertThat(undone()).isEqualTo(Verdict.FAIL_SAFE);
            } else if (event >= 37 && task.placement() == Placement.PARALLEL) {
                withoutAWorker(event == 39);
            } else {
                if (event == 8 && i % 8 == 0) {
                    reset();
                }
                assertThat(run()).as("job %d: %s", job, story).isEqualTo(Verdict.DELIVERED);
            }
        }
        return this;
    }

    /** A few jobs that one worker misses, and then one in which its replica, or a new one, has to catch up. */
    private void withoutAWorker(boolean lost) {
        int core = 1 + random.nextInt(2);
        stage.delays[core] = Stage.FOR_EVER;
        for (int left = random.nextInt(3); left >= 0; left--) {
            assertThat(run()).as("job %d: %s", job, story).isEqualTo(Verdict.DELIVERED);
        }
        if (lost) {
            agent.services().watch(0);
            agent.services().watch(task.hangTimeout().toNanos());
            assertThat(run()).as("job %d: %s", job, story).isEqualTo(Verdict.DELIVERED);
        }
        stage.release(core);
        assertThat(run()).as("job %d: %s", job, story).isEqualTo(Verdict.DELIVERED);
    }

    Verdict upset(int replica) {
        struckRun = replica;
        return run();
    }

    /** A job that throws in every run, after it has changed the state. */
    Verdict undone() {
        everyRun = true;
        throwing = true;
        return run();
    }

    void reset() {
        agent.reset(task);
        bare = factory.get();
    }

    Verdict run() {
        job++;
        runs = 0;
        input = random.nextInt(1_000_000);
        Verdict verdict = agent.run(task);
        verdicts.merge(verdict, 1, Integer::sum);
        struckRun = -1;
        everyRun = false;
        stage.fault(0, 0, 0);
        sense(bare);
        if (verdict.actuated()) {
            bare.step(Tick.of(job, 0, Stage.PERIOD));
            assertThat(delivered).as("job %d, %s", job, verdict).isEqualTo(bare.result);
        }
        IntStream.range(0, 3).forEach(agent::clearQuarantine);
        stage.incidents.clear();
        story = stage.story(agent);
        stage.now += 50_000_000;
        return verdict;
    }

    L replica(int index) {
        @SuppressWarnings("unchecked")
        L law = (L) agent.dispatcher().status(task).replicas.replica(index).law();
        return law;
    }

    private void sense(L law) {
        law.input = input;
        law.sense(job);
    }

    /** The guard's known answers run on an instance of their own, which only a lasting fault strikes. */
    private boolean strikes() {
        boolean faulty = stage.step();
        boolean wanted = everyRun || runs <= struckRun;
        return faulty || (wanted && isReplica() && (runs++ == struckRun || everyRun));
    }

    private static boolean isReplica() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.limit(9).noneMatch(frame -> frame.getClassName().equals(TestReplica.class.getName())));
    }
}
