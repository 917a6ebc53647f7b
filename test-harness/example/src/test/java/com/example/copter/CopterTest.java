package com.example.copter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.Campaign;
import dev.reprise.injection.CampaignResult;
import dev.reprise.injection.Fault;
import dev.reprise.kernel.Executive;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CopterTest {
    @Test
    void noFaultOfOneCoreReachesTheRotors() {
        CampaignResult result = Campaign.ofSystem(SimulatedCopter.class)
                .fault(Fault.permanent())
                .cores(3)
                .trials(100)
                .run()
                .assertNoWrongOutput();
        assertTrue(result.recovered() > result.trials() / 4, result::toString);
    }

    @Test
    @Timeout(60)
    void runsOnThreeThreadsAndItsJournalReplaysWhole(@TempDir Path journal) throws InterruptedException {
        Set<String> threads = ConcurrentHashMap.newKeySet();
        CountDownLatch mixed = new CountDownLatch(50);
        List<Task<?>> tasks = Copter.tasks(new Airframe(1)).stream()
                .<Task<?>>map(task -> observed(task, threads, mixed))
                .toList();
        RecoveryAgent.Builder builder = RecoveryAgent.builder().journal(journal);
        tasks.forEach(builder::task);
        RecoveryAgent agent = builder.start();
        try (Executive executive = Executive.of(agent, Copter.plan(tasks), tasks)) {
            executive.start();
            mixed.await();
        }
        assertEquals(3, threads.size(), threads::toString);
        Replay.Result replay = Replay.of(journal).run();
        assertEquals(
                0,
                replay.divergences() + replay.gaps() + replay.skippedJobs() + replay.damagedRecords(),
                replay::toString);
        assertEquals(
                agent.health().tasks().stream()
                                .mapToLong(task -> task.delivered() + task.recovered() + task.failSafes())
                                .sum()
                        - tasks.size(),
                replay.jobs(),
                "closing calls each fail-safe, and that is no job");
    }

    @Test
    void aDisplayShowsNothingUntilThereIsAnEstimate() {
        Task<Estimator> estimator = Task.of("estimator", Estimator::new)
                .period(Duration.ofMillis(5))
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder().task(estimator).start()) {
            Supplier<String> display = Copter.display(agent, estimator);
            assertEquals("no estimate", display.get());
            agent.run(estimator);
            assertEquals("roll 0.0", display.get());
        }
    }

    private static <L extends ControlLaw> Task<L> observed(Task<L> task, Set<String> threads, CountDownLatch mixed) {
        return task.toBuilder()
                .actuate(task.actuate().andThen(law -> {
                    threads.add(Thread.currentThread().getName());
                    if (law instanceof Mixer) {
                        mixed.countDown();
                    }
                }))
                .build();
    }
}
