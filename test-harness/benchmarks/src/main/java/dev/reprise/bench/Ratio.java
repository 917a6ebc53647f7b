package dev.reprise.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One figure: the time of a case over that of another.
 *
 * @param cases the one above and the one below; then, if there is a third, what to take from the first
 * @param target as the table shows it, or empty
 */
record Ratio(String name, List<String> cases, String target) {
    /** The ratios of {@code --quick}. */
    static final int QUICK = 3;

    private static final int WARMING_ROUNDS = 20;
    private static final int ROUNDS = 60;
    private static final TimeValue TURN = TimeValue.milliseconds(40);

    /** The medians over all rounds. */
    record Measured(double value, double aboveNanos, double belowNanos) {}

    /** @param micro the links of a 1 µs step */
    static List<Ratio> all(int micro) {
        String bare = "bare:" + micro;
        List<Ratio> all = new ArrayList<>(List.of(
                of("step_1us", "<= 2.25", "reprise:" + micro, bare),
                of("step_10us", "<= 2.05", "reprise:" + 10 * micro, "bare:" + 10 * micro),
                of("step_1us_journaled", "<= 2.4", "journaled:" + micro, bare),
                of("step_100ns", "", "reprise:" + micro / 10, "bare:" + micro / 10),
                of("step_100ns_journaled", "", "journaled:" + micro / 10, "bare:" + micro / 10),
                of("step_10us_journaled", "", "journaled:" + 10 * micro, "bare:" + 10 * micro)));
        Stream.of(
                        "by-hand",
                        "resilience4j",
                        "failsafe",
                        "pinned",
                        "guard-never",
                        "guard-always",
                        "cross-core",
                        "transient")
                .forEach(name -> all.add(of("step_1us_" + name.replace('-', '_'), "", name + ':' + micro, bare)));
        all.add(of("step_1us_many_tasks", "<= 2.6", "many-tasks:" + micro, "many-bare:" + micro));
        all.add(of("seals_over_job", "<= 0.05", "seals:0", "reprise:" + micro));
        all.add(of("new_fault", "<= 1", "new-fault:0", bare));
        all.add(of("recurrence", "<= 1", "recurrence:0", bare));
        all.add(of("brake_guard", "<= 5", "brake-guard:0", bare));
        all.add(of("brake_guard_rare", "<= 50", "brake-screened:1000", bare, "brake:0"));
        for (int signals : new int[] {16, 160, 1_600}) {
            all.add(of("array_" + signals, "<= 5", "array:" + signals, "array-copy:" + signals, "array:1"));
            all.add(of("array_" + signals + "_whole_job", "", "array:" + signals, "array-copy:" + signals));
        }
        all.add(of("objects_160_over_16", "<= 10", "objects:160", "objects:16"));
        all.add(of("objects_1600_over_16", "<= 100", "objects:1600", "objects:16"));
        for (int objects : new int[] {100, 1_000, 10_000}) {
            all.add(of("open_state_" + objects, "<= 3", "open:" + objects, "open-by-hand:" + objects));
        }
        all.add(of("open_state_10000_over_100", "about 100", "open:10000", "open:100"));
        all.addAll(ofControllers());
        all.add(of("step_10us_published", "<= 1.05", "published:" + 10 * micro, "reprise:" + 10 * micro));
        all.add(of("step_1us_constants", "<= 1.05", "constants:" + micro, "own-constants:" + micro));
        all.add(of("engine_private_classes", "", "engines:2", "engines:1"));
        all.add(of("redirected_clock", "< 2", "redirected-clock:0", "clock:0"));
        all.add(of("table_1mb", "< 1.1", "table:" + 10 * micro, "small-table:" + 10 * micro));
        all.add(of("stateless", ">= 2", "stateless:0", "stateless-bare:0"));
        all.add(of("stateless_by_hand", "", "stateless-by-hand:0", "stateless-bare:0"));
        all.add(of("stateless_by_hand_fenced", "", "stateless-fenced:0", "stateless-bare:0"));
        all.add(of("self_test_twice", "", "self-test:2", "self-test:1"));
        return all;
    }

    private static List<Ratio> ofControllers() {
        List<Ratio> all = new ArrayList<>();
        for (String law : List.of("history", "swerve")) {
            String job = law + ":75";
            all.add(of(law, law.equals("history") ? "<= 3" : "", job, law + "-by-hand:75"));
            all.add(of(law + "_guarded", "", law + "-guarded:75", job));
            all.add(of(law + "_journaled", "<= 1.25", law + "-journaled:75", job));
            all.add(of(law + "_published", "<= 1.25", law + "-published:75", job));
            if (System.getProperty(Controllers.OTHER_JAR) != null) {
                all.add(of(law + "_beside", "", job, law + "-beside:75"));
                all.add(of(law + "_guarded_beside", "", law + "-guarded:75", law + "-guarded-beside:75"));
            }
        }
        all.add(of("history_750_over_75", "<= 3", "history-immutable:750", "history-immutable:75"));
        return all;
    }

    private static Ratio of(String name, String target, String... cases) {
        return new Ratio(name, List.of(cases), target);
    }

    /** Runs the cases by turns in a new JVM. */
    Measured measure() {
        int count = cases.size();
        double[] nanos = runJmh().getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
                .toArray();
        IntToDoubleFunction above = round -> nanos[round * count] - (count > 2 ? nanos[round * count + 2] : 0);
        IntToDoubleFunction below = round -> nanos[round * count + 1];
        return new Measured(
                median(round -> above.applyAsDouble(round) / below.applyAsDouble(round)), median(above), median(below));
    }

    private RunResult runJmh() {
        try {
            return new Runner(new OptionsBuilder()
                            .include(RatioBenchmark.class.getSimpleName())
                            .param("chosen", String.join(" ", cases))
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.NANOSECONDS)
                            .forks(1)
                            .warmupIterations(WARMING_ROUNDS * cases.size())
                            .warmupTime(TURN)
                            .measurementIterations(ROUNDS * cases.size())
                            .measurementTime(TURN)
                            .jvmArgsAppend(
                                    Suite.NO_LOG,
                                    "-D" + Controllers.OTHER_JAR + '=' + System.getProperty(Controllers.OTHER_JAR))
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException(name + " could not be measured", e);
        }
    }

    private static double median(IntToDoubleFunction ofRound) {
        return Probes.quantile(IntStream.range(0, ROUNDS).mapToDouble(ofRound), 0.5);
    }
}
