package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What may happen to real files under a pair. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class StandbyDirectoryTest {
    @TempDir
    Path directory;

    private final Stage stage = new Stage(1);
    private final List<Double> sums = new ArrayList<>();
    private final Task<Adder> adder =
            Adder.task(stage).actuate(law -> sums.add(law.sum)).build();

    static final class Swelling implements ControlLaw {
        @Output
        long length;

        private long[] history = new long[1];

        @Override
        public void step(Tick tick) {
            history = tick.timeNanos() > 1L << 50 && history.length == 1 ? new long[1_500_000] : history;
            length = history.length;
        }
    }

    private Agent start(Task<?> task) {
        Agent agent = Stage.assemble(stage.builder(task).standby(directory.resolve("pair")));
        agent.services().poll();
        return agent;
    }

    /** Runs jobs until the directory has been lost and made again. */
    private void awaitRepair(Agent agent, Task<?> task) throws InterruptedException {
        boolean degraded = false;
        while (!stage.story(agent).contains("directory has been made again")) {
            degraded |= agent.health().degraded();
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
            Thread.sleep(5);
        }
        assertThat(List.of(degraded, agent.health().degraded())).containsExactly(true, false);
        stage.incidents.clear();
    }

    @Test
    void filesThatAreCutShortOrRemovedCostNoOutputAndAreMadeAgain() throws Exception {
        try (Agent agent = start(adder)) {
            for (String name : List.of("state", "pair")) {
                Path file = directory.resolve("pair").resolve(name);
                Files.write(file, new byte[0]);
                awaitRepair(agent, adder);
                Files.delete(file);
                awaitRepair(agent, adder);
            }
        }
        try (Agent agent = start(adder)) {
            agent.run(adder);
        }
        assertThat(sums)
                .isEqualTo(IntStream.rangeClosed(1, sums.size())
                        .asDoubleStream()
                        .boxed()
                        .toList());
    }

    @Test
    void aStateThatOutgrowsTheFileGetsALargerOne() throws Exception {
        Task<Swelling> task = Task.of("swelling", Swelling::new)
                .period(Stage.PERIOD)
                .guard(Guard.NEVER)
                .stateLimit(16 << 20)
                .build();
        try (Agent agent = start(task)) {
            stage.now += 1L << 51;
            agent.run(task);
            awaitRepair(agent, task);
        }
        try (Agent agent = start(task)) {
            assertThat(agent.outputs(task).law().length).isEqualTo(1_500_000);
        }
    }

    @Test
    void onlyItsUserCanReadItAndOneThatOthersCanWriteIsRefused() throws IOException {
        start(adder).close();
        Path made = directory.resolve("pair");
        for (Path path : List.of(made, made.resolve("pair"), made.resolve("state"))) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .endsWith("------");
        }
        Files.setPosixFilePermissions(made, PosixFilePermissions.fromString("rwxrwx---"));
        assertThatThrownBy(() -> start(adder)).hasMessageContainingAll("can be written by others", "chmod 700");
    }

    @Test
    void aPauseAndAResetOutliveTheProcessAndThePauseItsStateAndItsCode() {
        try (Agent agent = start(adder)) {
            agent.run(adder);
            agent.pause(adder);
            agent.reset(adder);
        }
        try (Agent agent = start(adder)) {
            assertThat(agent.run(adder)).isEqualTo(Verdict.SKIPPED);
            agent.resume(adder);
            agent.run(adder);
            agent.pause(adder);
        }
        Task<Adder> slower = adder.toBuilder().period(Duration.ofMillis(5)).build();
        try (Agent agent = start(slower)) {
            assertThat(agent.run(slower)).isEqualTo(Verdict.SKIPPED);
            assertThat(stage.story(agent)).contains("starts anew", "paused, as it was in the process before");
        }
        assertThat(sums).containsExactly(1.0, 1.0);
    }

    @Test
    void aProcessThatStartsWhereTheDirectoryWasWaitsForTheFrozenOneThatHadIt() throws Exception {
        try (Pair pair = new Pair(directory, false)) {
            Process active = pair.await(pair.start(), "started as active");
            pair.awaitOutputsOf(active);
            Pair.signal(active, "STOP");
            Files.move(directory.resolve("standby"), directory.resolve("elsewhere"));
            Process second = pair.await(
                    pair.await(pair.start(), "started as standby"), "process " + active.pid() + " still has the files");

            Pair.signal(active, "CONT");
            pair.await(active, "directory has been made again");
            pair.awaitStandbyOf(active);
            pair.awaitOutputsOf(active);
            active.destroyForcibly();
            pair.awaitOutputsOf(second);
        }
    }

    @Test
    void newFilesDoNotPassAResetStateOffAsTheLastOutputs() throws Exception {
        boolean[] broken = {false};
        Task<Adder> task =
                adder.toBuilder().sense(law -> assertThat(broken[0]).isFalse()).build();
        try (Agent agent = start(task)) {
            agent.run(task);
            agent.reset(task);
            broken[0] = true;
            agent.run(task);
            Files.delete(directory.resolve("pair/state"));
            while (!stage.story(agent).contains("directory has been made again")) {
                agent.run(task);
                Thread.sleep(5);
            }
        }
        try (Agent agent = start(task)) {
            assertThat(agent.outputs(task).job()).isEqualTo(-1);
        }
    }
}
