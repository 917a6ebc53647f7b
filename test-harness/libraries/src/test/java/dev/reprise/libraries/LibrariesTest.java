package dev.reprise.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.Verdict;
import dev.reprise.internal.host.Host;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Other libraries' classes, unmodified, under the agent. The laws take the two placements by turns, and the next
 * {@code -Dreprise.seed} swaps them. {@code -Dreprise.laws=REGEX} chooses some of the laws.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LibrariesTest {
    private static final long SEED = Long.getLong("reprise.seed", 1);
    private static final List<Supplier<? extends LibraryLaw>> LAWS = Stream.of(
                    HipparchusLaws.ALL,
                    OrekitLaws.ALL,
                    CommonsLaws.ALL,
                    GuavaLaws.ALL,
                    FastutilLaws.ALL,
                    KotlinLaws.ALL,
                    EuclidLaws.ALL,
                    SignalLaws.ALL)
            .flatMap(List::stream)
            .toList();

    /** Of each law that has passed its trial. */
    private static final Map<Supplier<? extends LibraryLaw>, Path> JOURNALS = new LinkedHashMap<>();

    @TempDir
    static Path directory;

    private static boolean replayed;

    static Stream<Named<Supplier<? extends LibraryLaw>>> laws() {
        return LAWS.stream()
                .<Named<Supplier<? extends LibraryLaw>>>map(law -> Named.of(nameOf(law), law))
                .filter(law -> law.getName().matches(".*(" + System.getProperty("reprise.laws", "") + ").*"));
    }

    /** Without this, a trial could pass although nothing was undone. */
    @Order(1)
    @ParameterizedTest(name = "{0}")
    @MethodSource("laws")
    void anUpsetSpoilsLaterJobsOfTheBareLaw(Supplier<? extends LibraryLaw> law) {
        for (Upset upset : List.of(Upset.WRONG_VALUE, Upset.FED_TWICE)) {
            assertThat(IntStream.range(40, 60).filter(job -> leavesAMark(law, upset, job)))
                    .as("the jobs of %s in which %s leaves a mark", nameOf(law), upset)
                    .hasSizeGreaterThanOrEqualTo(10);
        }
    }

    @Order(2)
    @ParameterizedTest(name = "{0}")
    @MethodSource("laws")
    void deliversTheBitsOfAnUnprotectedTwinThroughUpsets(Supplier<? extends LibraryLaw> law) {
        Placement placement = (SEED + LAWS.indexOf(law)) % 2 == 0 ? Placement.SAME_CORE : Placement.CROSS_CORE;
        Trial.Result result = Trial.run(law, placement, SEED, directory.resolve(nameOf(law)));

        assertThat(result.handled())
                .containsKeys(
                        Event.HOPELESS, Event.BAD_READING, Event.RESET, Event.FIRST_REPLICA, Event.SECOND_REPLICA);
        assertThat(result.handled().get(Event.FIRST_REPLICA)).isGreaterThan(50);
        assertThat(result.handled().get(Event.SECOND_REPLICA)).isGreaterThan(50);
        assertThat(result.restarts()).isGreaterThan(10);
        assertThat(result.journalLoss()).isZero();
        JOURNALS.put(law, result.journal());
    }

    @Order(3)
    @ParameterizedTest(name = "{0}")
    @MethodSource("laws")
    void replaysFromMidRunInANewProcess(Supplier<? extends LibraryLaw> law) throws IOException, InterruptedException {
        assumeTrue(JOURNALS.containsKey(law), "its trial left no journal");
        if (!replayed) {
            replayed = true;
            LateReplay.runAll(JOURNALS.values(), directory.resolve("replay.log"));
        }
        LateReplay replay = LateReplay.of(JOURNALS.get(law));

        assertThat(List.of(replay.divergences(), replay.skippedJobs(), replay.damagedRecords()))
                .as("%s: %s", nameOf(law), replay)
                .containsOnly(0L);
        assertThat(replay.jobs()).as("%s: %s", nameOf(law), replay).isBetween(1_000L, Trial.JOBS - 1_000L);
    }

    /** On this machine's cores and in real time, so the agent chooses the placement, and its guard runs the library's code too. */
    @Order(4)
    @ParameterizedTest(name = "{0}")
    @MethodSource("laws")
    void deliversTheTwinsBitsWithNoSettings(Supplier<? extends LibraryLaw> factory) {
        LibraryLaw twin = factory.get();
        int[] job = {0};

        double[][] delivered = {null};
        Task.Builder<LibraryLaw> settings = Task.<LibraryLaw>of("law", factory::get)
                .period(Trial.PERIOD)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> law.senseAll(SEED, job[0]))
                .actuate(law -> delivered[0] = law.allOutputs());
        if (twin.needsSamples()) {
            settings.samples((law, number) -> law.senseAll(~SEED, number));
        }
        twin.scratch().forEach(settings::scratch);
        Task<LibraryLaw> task = settings.build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(task).start()) {
            for (; job[0] < 200; job[0]++) {
                assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                twin.senseAll(SEED, job[0]);
                twin.step(Host.of(agent).tick(task));
                assertThat(delivered[0]).containsExactly(twin.allOutputs());
            }
        }
    }

    private static boolean leavesAMark(Supplier<? extends LibraryLaw> factory, Upset upset, int struckJob) {
        LibraryLaw sound = factory.get();
        LibraryLaw spoiled = factory.get();
        spoiled.upsets = tick -> tick.job() == struckJob ? upset : Upset.NONE;
        for (int job = 0; job < struckJob + 50; job++) {
            for (LibraryLaw law : List.of(sound, spoiled)) {
                law.senseAll(SEED, job);
                law.step(Tick.of(job, 0, Trial.PERIOD));
            }
            if (job != struckJob && !Arrays.equals(sound.allOutputs(), spoiled.allOutputs())) {
                assertThat(job)
                        .as("the first job in which two instances differ")
                        .isGreaterThan(struckJob);
                return true;
            }
        }
        return false;
    }

    private static String nameOf(Supplier<? extends LibraryLaw> law) {
        Class<?> type = law.get().getClass();
        return type.getEnclosingClass().getSimpleName() + '.' + type.getSimpleName();
    }
}
