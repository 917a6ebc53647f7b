package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.internal.linux.Scheduling;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that need several threads, in real time. The periods are long, and nothing is asserted of lateness. */
@Timeout(60)
class ThreadedPlanTest {
    private static final Duration PERIOD = Duration.ofMillis(60);

    private final PretendCores cores = new PretendCores(2);
    private final List<Incident> incidents = new CopyOnWriteArrayList<>();
    private final Map<String, List<Output>> outputs = new ConcurrentHashMap<>();

    private record Output(double count, double upstream, String thread, int core) {}

    private Task.Builder<PretendCores.Counter> task(String name) {
        outputs.put(name, new CopyOnWriteArrayList<>());
        return Task.of(name, () -> new PretendCores.Counter(cores))
                .period(PERIOD)
                .deliverLate(true)
                .hangTimeout(Duration.ofSeconds(20))
                .actuate(law -> outputs.get(name)
                        .add(new Output(
                                law.count, law.upstream, Thread.currentThread().getName(), cores.here())));
    }

    private RecoveryAgent agent(List<? extends Task<?>> tasks) {
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .platform(cores)
                .diagnosisTime(Duration.ofMillis(1))
                .onIncident(incidents::add);
        tasks.forEach(builder::task);
        return builder.start();
    }

    private static Planner planner(List<? extends Task<?>> tasks, int wcetMillis) {
        Planner planner = new Planner();
        tasks.forEach(task -> planner.task(Timing.of(task, Duration.ofMillis(wcetMillis))));
        return planner;
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(5);
        }
    }

    private void awaitMore(int jobs) throws InterruptedException {
        for (List<Output> own : outputs.values()) {
            int wanted = own.size() + jobs;
            await(() -> own.size() >= wanted);
        }
    }

    private Output last(String task) {
        return outputs.get(task).get(outputs.get(task).size() - 1);
    }

    private List<String> warnings(String task) {
        return incidents.stream()
                .filter(incident -> incident.kind() == Incident.Kind.WARNING
                        && incident.task().equals(Optional.of(task)))
                .map(Incident::description)
                .toList();
    }

    private void assertUnbroken(String task) {
        assertThat(outputs.get(task))
                .map(Output::count)
                .isEqualTo(IntStream.rangeClosed(1, outputs.get(task).size())
                        .mapToObj(n -> (double) n)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLostCoreShedsTheLeastCriticalProtectionUntilItIsCleared(boolean preemptive) throws InterruptedException {
        List<Task<PretendCores.Counter>> tasks = List.of(
                task("brake")
                        .protection(Protection.TED)
                        .criticality(2)
                        .placement(Placement.SAME_CORE)
                        .build(),
                task("lamp")
                        .protection(Protection.TED)
                        .criticality(1)
                        .placement(Placement.SAME_CORE)
                        .build());
        Planner planner = new Planner();
        tasks.forEach(
                task -> planner.task(Timing.of(task, Duration.ofMillis(17)).reserve(Duration.ZERO)));
        RecoveryAgent agent = agent(tasks);
        try (Executive executive = preemptive
                ? Executive.of(agent, planner.planPreemptive(2), tasks)
                : Executive.of(agent, planner.plan(2), tasks)) {
            executive.start();
            awaitMore(2);
            assertThat(last("brake").core()).isNotEqualTo(last("lamp").core());
            assertThat(last("brake").thread()).isNotEqualTo(last("lamp").thread());
            assertThat(agent.health().degraded()).isFalse();

            int lost = last("brake").core();
            cores.faulty = lost;
            await(() -> agent.health().core(lost).state() == Health.CoreState.QUARANTINED);
            awaitMore(2);
            assertThat(List.of(last("brake").core(), last("lamp").core())).containsOnly(1 - lost);
            await(() -> !warnings("lamp").isEmpty());
            assertThat(warnings("lamp").get(0)).contains("once, with no comparison");
            assertThat(warnings("brake")).isEmpty();
            assertThat(agent.health().degraded()).isTrue();

            cores.faulty = -1;
            agent.clearQuarantine(lost);
            await(() -> warnings("lamp").get(warnings("lamp").size() - 1).contains("all its protection"));
            awaitMore(2);
            assertThat(last("brake").core()).isNotEqualTo(last("lamp").core());
            assertThat(agent.health().degraded()).isFalse();
        }
        assertUnbroken("brake");
        assertUnbroken("lamp");
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void aTaskThatNeedsTwoCoresGoesOnWithOneAndSaysSo(Placement placement) throws InterruptedException {
        List<Task<PretendCores.Counter>> tasks =
                List.of(task("brake").placement(placement).build(), task("lamp").build());
        RecoveryAgent agent = agent(tasks);
        try (Executive executive =
                Executive.of(agent, planner(tasks, 2).plan(2), tasks).start()) {
            awaitMore(2);
            cores.faulty = 1;
            await(() -> agent.health().core(1).state() == Health.CoreState.QUARANTINED);
            awaitMore(3);
            await(() -> warnings("brake").stream().anyMatch(warning -> warning.contains("now runs on one core")));
            assertThat(executive.limitation()).isEmpty();
        }
        assertUnbroken("brake");
        assertUnbroken("lamp");
    }

    @Test
    void aConsumerOnAnotherThreadWaitsForItsSlowProducer() throws InterruptedException {
        Task<PretendCores.Counter> producer = task("producer")
                .period(Duration.ofMillis(400))
                .deadline(Duration.ofMillis(300))
                .sense(law -> LockSupport.parkNanos(15_000_000))
                .build();
        Task<PretendCores.Counter> consumer = task("consumer")
                .period(Duration.ofMillis(400))
                .inputFrom(producer, Duration.ofSeconds(1), (from, law) -> law.upstream = from.count)
                .build();
        List<Task<PretendCores.Counter>> tasks = List.of(producer, consumer);
        RecoveryAgent agent = agent(tasks);
        try (Executive executive =
                Executive.of(agent, planner(tasks, 1).planPreemptive(1), tasks).start()) {
            awaitMore(2);
            assertThat(executive.limitation().orElseThrow()).contains("realTime");
        }
        assertThat(last("producer").thread()).isNotEqualTo(last("consumer").thread());
        assertThat(agent.health().task("consumer").failSafes())
                .as("only for closing")
                .isOne();
        assertThat(outputs.get("consumer")).allMatch(output -> output.upstream() == output.count());
    }

    @Test
    void threadsGetThePlansPrioritiesAndOneThatHangsLosesItsOwnMeanwhile() throws Exception {
        assumeTrue(Scheduling.setPriority(4) && Scheduling.setPriority(0), "needs the right to a real-time priority");
        Map<String, Path> threads = new ConcurrentHashMap<>();
        Semaphore held = new Semaphore(1);
        List<Task<PretendCores.Counter>> tasks = List.of(
                task("fast")
                        .period(Duration.ofMillis(30))
                        .hangTimeout(Duration.ofMillis(200))
                        .sense(law -> {
                            threads.computeIfAbsent("fast", name -> ownThread());
                            held.acquireUninterruptibly();
                            held.release();
                        })
                        .build(),
                task("slow")
                        .sense(law -> threads.computeIfAbsent("slow", name -> ownThread()))
                        .build());
        RecoveryAgent agent = agent(tasks);
        try (Executive executive = Executive.of(agent, planner(tasks, 1).planPreemptive(1), tasks)) {
            assertThatThrownBy(() -> executive.realTime(1)).hasMessageContaining("2 priorities");
            executive.realTime(3).start();
            awaitMore(1);
            assertThat(List.of(priority(threads.get("fast")), priority(threads.get("slow"))))
                    .containsExactly(3, 2);

            held.acquire();
            await(() -> priority(threads.get("fast")) == 0);
            int before = outputs.get("slow").size();
            await(() -> outputs.get("slow").size() > before + 1);
            held.release();
            await(() -> priority(threads.get("fast")) == 3);
            assertThat(agent.health().task("fast").failSafes()).isPositive();
            assertThat(agent.health().task("slow").failSafes()).isZero();
        }
    }

    @Test
    void aHostThatLendsOneThreadIsRefusedAPlanForTwo() {
        List<Task<PretendCores.Counter>> tasks = List.of(task("brake").build());
        try (Executive executive = Executive.of(agent(tasks), planner(tasks, 1).plan(2), tasks)) {
            assertThatThrownBy(executive::dutyCycle).hasMessageContaining("needs 2 threads");
        }
    }

    private static Path ownThread() {
        try {
            return Path.of("/proc/thread-self").toRealPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Field 40 of the kernel's own account. */
    private static int priority(Path thread) {
        try {
            String status = Files.readString(thread.resolve("stat"));
            return Integer.parseInt(
                    status.substring(status.lastIndexOf(')') + 2).split(" ", -1)[37]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
