package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One agent on several real threads, over cores that exist only in what each thread believes. */
@Timeout(60)
class ThreadsTest implements Platform {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final ThreadLocal<int[]> here = ThreadLocal.withInitial(() -> new int[] {-1});
    private final List<Incident> incidents = new CopyOnWriteArrayList<>();
    private final List<ExecutorService> threads =
            Stream.generate(Executors::newSingleThreadExecutor).limit(4).toList();
    private volatile int faulty = -1;
    private int cores = 3;

    /** Run once, in the next step of any law. */
    private final AtomicReference<Runnable> preemption = new AtomicReference<>();

    static final class Counter implements ControlLaw {
        @Output
        double count;

        private final transient ThreadsTest test;

        Counter() {
            this(null);
        }

        Counter(ThreadsTest test) {
            this.test = test;
        }

        @Override
        public void step(Tick tick) {
            Runnable preempt = test == null ? null : test.preemption.getAndSet(null);
            if (preempt != null) {
                preempt.run();
            }
            count += test != null && test.faulty >= 0 && test.here() == test.faulty
                    ? 2 + System.nanoTime() % 1_000_003
                    : 1;
        }
    }

    @AfterEach
    void endThreads() {
        threads.forEach(ExecutorService::shutdownNow);
    }

    @Override
    public int[] cores() {
        return IntStream.range(0, cores).toArray();
    }

    @Override
    public boolean moveTo(int core) {
        here.get()[0] = core;
        return true;
    }

    @Override
    public boolean isOn(int core) {
        return here() == core;
    }

    private int here() {
        return here.get()[0];
    }

    private Task.Builder<Counter> task(String name) {
        return Task.of(name, () -> new Counter(this))
                .period(Duration.ofSeconds(2))
                .hangTimeout(Duration.ofSeconds(30))
                .placement(Placement.SAME_CORE)
                .guard(Guard.ON_ERROR);
    }

    private RecoveryAgent.Builder builder(List<Task<Counter>> tasks) {
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .platform(this)
                .onIncident(incidents::add)
                .diagnosisTime(Duration.ofMillis(1));
        tasks.forEach(builder::task);
        return builder;
    }

    private <T> T on(int thread, Callable<T> work) throws Exception {
        return threads.get(thread).submit(work).get();
    }

    /** The core on which a thread has delivered a job. */
    private int coreOfAJob(int thread, RecoveryAgent agent, Task<?> task) throws Exception {
        return on(thread, () -> {
            assertThat(agent.run(task)).isIn(Verdict.DELIVERED, Verdict.RECOVERED);
            return here();
        });
    }

    @Test
    void threadsThatRunAtOnceThroughFaultsLeaveAJournalThatReplaysWhole(@TempDir Path journal) throws Exception {
        int jobs = 3_000;
        AtomicInteger wrong = new AtomicInteger();
        List<Task<Counter>> tasks = IntStream.range(0, 4)
                .mapToObj(i -> {
                    int[] delivered = {0};
                    return task("t" + i)
                            .placement(Placement.CROSS_CORE)
                            .resetAfter(Integer.MAX_VALUE)
                            .actuate(law -> wrong.addAndGet(law.count == ++delivered[0] ? 0 : 1))
                            .build();
                })
                .toList();
        RecoveryAgent agent = builder(tasks).journal(journal).start();
        try (agent) {
            List<Future<?>> running = new ArrayList<>();
            for (Task<Counter> task : tasks) {
                running.add(threads.get(running.size()).submit(() -> {
                    for (int job = 0; job < jobs; job++) {
                        faulty = task.equals(tasks.get(0)) && job == jobs / 2 ? 1 : faulty;
                        agent.run(task);
                        agent.idle(agent.nanoTime() + 1_000_000);
                    }
                }));
            }
            for (Future<?> each : running) {
                each.get();
            }
        }
        Replay.Result replay = Replay.of(journal).run();

        assertThat(wrong).hasValue(0);
        assertThat(agent.health().cores())
                .map(Health.CoreHealth::state)
                .containsExactly(Health.CoreState.HEALTHY, Health.CoreState.QUARANTINED, Health.CoreState.HEALTHY);
        assertThat(agent.health().tasks())
                .allMatch(task -> task.delivered()
                                + task.recovered()
                                + task.failSafes()
                                - task.failSafesByCause().get(Failure.Cause.CLOSED)
                        == jobs);
        assertThat(replay.decisions()).isPositive();
        assertThat(replay).extracting("divergences", "gaps", "skippedJobs").containsOnly(0L);
        assertThat(replay.jobs())
                .isEqualTo(agent.health().tasks().stream()
                        .mapToLong(task -> task.delivered() + task.recovered())
                        .sum());
    }

    @Test
    void aCoreThatOneThreadSuspectsIsLeftByAll() throws Exception {
        cores = 2;
        List<Task<Counter>> tasks =
                List.of(task("a").build(), task("b").build(), task("c").build());
        try (RecoveryAgent agent = builder(tasks).start()) {
            int[] homes = new int[3];
            for (int i = 0; i < 6; i++) {
                homes[i % 3] = coreOfAJob(i % 3, agent, tasks.get(i % 3));
            }
            assertThat(homes).containsExactly(0, 1, 0);

            faulty = 0;
            assertThat(coreOfAJob(0, agent, tasks.get(0))).isEqualTo(1);

            assertThat(coreOfAJob(2, agent, tasks.get(2))).isEqualTo(1);
            assertThat(agent.health().task("c").recovered()).isZero();
        }
    }

    @Test
    void aJobThatWasPreemptedOnACoreWhichIsThenSuspectedRunsAgainElsewhere() throws Exception {
        cores = 2;
        List<Task<Counter>> tasks =
                List.of(task("a").build(), task("b").build(), task("c").build());

        try (RecoveryAgent agent = builder(tasks).start()) {
            for (int i = 0; i < 6; i++) {
                coreOfAJob(i % 3, agent, tasks.get(i % 3));
            }
            // The fault strikes a whole job of another thread, and is over before this one goes on.
            preemption.set(() -> preemption.set(() -> CompletableFuture.runAsync(
                            () -> {
                                faulty = 0;
                                agent.run(tasks.get(0));
                                faulty = -1;
                            },
                            threads.get(0))
                    .join()));

            assertThat(coreOfAJob(2, agent, tasks.get(2))).isEqualTo(1);
            assertThat(agent.health().task("c").delivered()).isEqualTo(3);
        }
    }

    @Test
    void aHangFailsOnlyTheTasksOfItsThread() throws Exception {
        Semaphore held = new Semaphore(1);
        Map<String, Failure.Cause> causes = new ConcurrentHashMap<>();
        List<Task<Counter>> tasks = Stream.of("hangs", "behind", "beside")
                .map(name -> task(name)
                        .period(Duration.ofMillis(100))
                        .deliverLate(true)
                        .hangTimeout(Duration.ofMillis(400))
                        .sense(law -> {
                            if (name.equals("hangs")) {
                                held.acquireUninterruptibly();
                            }
                        })
                        .failSafe((law, failure) -> causes.putIfAbsent(name, failure.cause()))
                        .build())
                .toList();
        try (RecoveryAgent agent = builder(tasks).start()) {
            coreOfAJob(0, agent, tasks.get(0));
            coreOfAJob(0, agent, tasks.get(1));
            coreOfAJob(1, agent, tasks.get(2));
            Future<Verdict> hung = threads.get(0).submit(() -> agent.run(tasks.get(0)));
            while (causes.size() < 2) {
                Thread.sleep(10);
            }
            coreOfAJob(1, agent, tasks.get(2));
            assertThatThrownBy(() -> agent.run(tasks.get(0))).isInstanceOf(IllegalStateException.class);
            held.release();

            assertThat(hung.get()).isEqualTo(Verdict.FAIL_SAFE);
            assertThat(causes).isEqualTo(Map.of("hangs", Failure.Cause.HANG, "behind", Failure.Cause.BLOCKED));
        }
    }

    @Test
    void tasksMayPassFromThreadToThread() throws Exception {
        List<Task<Counter>> tasks = List.of(
                task("a").build(), task("b").placement(Placement.CROSS_CORE).build());
        try (RecoveryAgent agent = builder(tasks).start()) {
            Random random = new Random(1);
            for (int job = 0; job < 400; job++) {
                coreOfAJob(random.nextInt(threads.size()), agent, tasks.get(job % 2));
            }

            assertThat(agent.health().tasks()).allMatch(task -> task.delivered() == 200);
        }
    }

    /** In a new JVM, for the reasons of {@link AllocationTest}. */
    @Test
    void noThreadAllocatesFromItsFirstJobOn(@TempDir Path journal) throws IOException {
        assertThat(Jvm.output(Jvm.start(true, ThreadsTest.class, journal))).contains("allocated [0, 0, 0]");
    }

    public static void main(String[] arguments) throws Exception {
        ThreadsTest test = new ThreadsTest();
        List<Task<Counter>> tasks = Stream.of("a", "b", "c")
                .map(name -> test.task(name).placement(Placement.CROSS_CORE).build())
                .toList();
        try (RecoveryAgent agent =
                test.builder(tasks).journal(Path.of(arguments[0])).start()) {
            List<Future<Long>> bytes = new ArrayList<>();
            for (Task<Counter> task : tasks) {
                bytes.add(test.threads.get(bytes.size()).submit(() -> test.bytesOfJobs(agent, task)));
            }
            System.out.println("allocated "
                    + List.of(
                            bytes.get(0).get(), bytes.get(1).get(), bytes.get(2).get()));
        } finally {
            test.endThreads();
        }
    }

    private long bytesOfJobs(RecoveryAgent agent, Task<?> task) {
        // The test's own platform allocates at a thread's first call.
        moveTo(0);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        for (int job = 0; job < 2_000; job++) {
            faulty = job == 1_000 ? 1 : faulty;
            agent.run(task);
            agent.idle(agent.nanoTime() + 100_000);
        }
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }
}
