package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A library reads the JDK's clocks, or a source of time that it is given. */
class ClocksTest {
    @TempDir
    Path directory;

    /** As a path follower's timer is written. */
    static final class Stopwatch {
        final LongSupplier nanos = System::nanoTime;
        final long startNanos = nanos.getAsLong();
        final long startMillis = System.currentTimeMillis();
        final Instant start = Instant.now();

        long[] read() {
            return new long[] {
                nanos.getAsLong() - startNanos,
                System.currentTimeMillis() - startMillis,
                Duration.between(start, Instant.now()).toNanos()
            };
        }
    }

    public static final class Timed implements ControlLaw {
        @Output
        boolean right;

        @Output
        long date;

        final Stopwatch stopwatch = new Stopwatch();

        @Override
        public void step(Tick tick) {
            right = Arrays.equals(
                    stopwatch.read(), new long[] {tick.timeNanos(), tick.timeNanos() / 1_000_000, tick.timeNanos()});
            date = System.currentTimeMillis();
            while (tick.job() == 3 && System.nanoTime() < tick.timeNanos() + 50_000) {
                Thread.onSpinWait();
            }
        }
    }

    /** Runs the law twice over, as a warm restart does, and replays both runs. */
    public static void main(String[] arguments) throws InterruptedException {
        Path directory = Path.of(arguments[0]);
        Set<String> seen = new TreeSet<>();
        Task<Timed> task = Task.of("timed", Timed::new)
                .period(Duration.ofSeconds(1))
                .actuate(law -> seen.add(
                        "job " + law.right + ", date " + (Math.abs(law.date - System.currentTimeMillis()) < 60_000)))
                .build();
        for (int run = 0; run < 2; run++) {
            try (RecoveryAgent agent = RecoveryAgent.builder()
                    .task(task)
                    .journal(directory.resolve("journal"))
                    .standby(directory.resolve("pair"))
                    .resumeWithin(Duration.ofMinutes(1))
                    .start()) {
                for (int job = 0; job < 10; job++) {
                    long before = System.nanoTime();
                    Thread.sleep(2);
                    seen.add(agent.run(task) + ", real " + (System.nanoTime() - before >= 2_000_000));
                }
                seen.add("last job " + agent.outputs(task).job());
            }
        }
        Replay.Result replay = Replay.of(directory.resolve("journal")).run();
        System.out.println(seen + " replayed " + replay.jobs() + " with " + replay.divergences());
    }

    @Test
    void withTheJavaAgentALawGetsItsJobsTimeAndOtherCodeTheRealOne() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.JOURNAL_FLAGS, Jvm.javaAgent()), ClocksTest.class, directory)))
                .contains("[DELIVERED, real true, job true, date true, last job 19, last job 9] replayed 20 with 0");
    }

    /** Starts a lone process that goes on from the last, and runs a job of each task. */
    private static void runAsNextVersion(Path pair, List<? extends Task<?>> tasks) {
        RecoveryAgent.Builder builder =
                RecoveryAgent.builder().standby(pair).candidate(true).resumeWithin(Duration.ofMinutes(1));
        tasks.forEach(builder::task);
        try (RecoveryAgent agent = builder.start()) {
            tasks.forEach(agent::run);
        }
    }

    /** The next version of a controller has another period, a task that is new, and one that only now reads the date. */
    static final class Updated {
        static class Dateless implements ControlLaw {
            @Output
            long date;

            @Override
            public void step(Tick tick) {}
        }

        static final class Dated extends Dateless {
            @Override
            public void step(Tick tick) {
                date = System.currentTimeMillis();
            }
        }

        public static void main(String[] arguments) throws InterruptedException {
            for (boolean second : List.of(false, true)) {
                List<Task<?>> tasks = new ArrayList<>(List.of(
                        Task.of("timed", Timed::new)
                                .period(Duration.ofSeconds(second ? 2 : 1))
                                .actuate(law -> System.out.println("stopwatch " + second + ' ' + law.right))
                                .build(),
                        dated("changed", second ? Dated::new : Dateless::new)));
                tasks.subList(0, Boolean.parseBoolean(arguments[1]) ? 0 : 1).clear();
                tasks.addAll(second ? List.of(dated("new", Dated::new)) : List.of());
                runAsNextVersion(Path.of(arguments[0]), tasks);
                Thread.sleep(second ? 0 : 2_000);
            }
        }

        /** A law's date may be behind by the time that starting took, but is never ahead. */
        private static Task<Dateless> dated(String name, Supplier<Dateless> factory) {
            long before = System.currentTimeMillis() - 60_000;
            return Task.of(name, factory)
                    .period(Duration.ofSeconds(1))
                    .actuate(law -> System.out.println(
                            "date " + name + ' ' + (law.date >= before && law.date <= System.currentTimeMillis())))
                    .build();
        }
    }

    @Test
    void anotherVersionGoesOnWithTheDateAndWithAStopwatchThatAConstructorStarted() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.javaAgent()), Updated.class, directory.resolve("pair"), true)))
                .contains("stopwatch true true", "date changed true", "date new true");
    }

    @Test
    void theDateIsRightAlsoIfTheVersionBeforeReadNone() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.javaAgent()), Updated.class, directory.resolve("pair"), false)))
                .contains("date changed true", "date new true");
    }

    /** Prints how far each of two tasks' dates is from its job's time. */
    static final class TwoTasks {
        static final class Origin implements ControlLaw {
            @Output
            long epoch;

            @Override
            public void step(Tick tick) {
                epoch = System.currentTimeMillis() - tick.timeNanos() / 1_000_000;
            }
        }

        public static void main(String[] arguments) {
            Set<Long> epochs = new TreeSet<>();
            for (List<String> names : List.of(List.of("a", "b"), List.of("c", "a", "b"))) {
                List<Task<Origin>> tasks = names.stream()
                        .map(name -> Task.of(name, Origin::new)
                                .period(Duration.ofSeconds(1))
                                .actuate(law -> epochs.add(law.epoch))
                                .build())
                        .toList();
                runAsNextVersion(Path.of(arguments[0]), tasks);
            }
            System.out.println("dates: " + epochs.size());
        }
    }

    @Test
    void allOfAnAgentsTasksHaveOneDateAndSoHasOneThatJoinsThem() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.javaAgent()), TwoTasks.class, directory.resolve("pair"))))
                .contains("dates: 1");
    }

    @Test
    void withoutItTheRefusalListsEachCallAndGivesTheFlag() {
        assertThatThrownBy(() -> new Stage(1)
                        .agent(Task.of("timed", Timed::new).period(Stage.PERIOD).build()))
                .hasMessageContaining(
                        "System.currentTimeMillis in dev.reprise.ClocksTest$Stopwatch.read, dev.reprise.ClocksTest$Timed.step")
                .hasMessageContaining("System.nanoTime in ")
                .hasMessageContaining("Instant.now in ")
                .hasMessageContaining(
                        "add -javaagent:" + Path.of(Jvm.javaAgent()).getFileName());
    }

    static final class Limited implements ControlLaw {
        static final LongSupplier SOURCE = () ->
                Tick.current() == null ? System.nanoTime() : Tick.current().timeNanos();

        @Output
        long error;

        final long made = SOURCE.getAsLong();

        @Override
        public int steps() {
            return 2;
        }

        @Override
        public void step(Tick tick) {
            error += made
                    + SOURCE.getAsLong()
                    - tick.timeNanos()
                    + Tick.current().step()
                    - tick.step()
                    + Tick.current().job()
                    - tick.job();
        }
    }

    @Test
    void theCurrentTickIsThereWithinALawOnAnyThreadAndNowhereElse() {
        List<Object> seen = new ArrayList<>();
        Task<Limited> task = Task.of("limited", Limited::new)
                .period(Stage.PERIOD)
                .placement(Placement.PARALLEL)
                .sense(law -> seen.add(Tick.current()))
                .actuate(law -> seen.addAll(Arrays.asList(law.error, Tick.current())))
                .build();
        Agent agent = new Stage(2).agent(task);
        agent.run(task);
        agent.run(task);

        assertThat(seen).containsExactly(null, 0L, null, null, 0L, null);
    }
}
