package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.RealProcessor;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.Judge;
import dev.reprise.injection.internal.trial.QuickUnits;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.kernel.Cores;
import dev.reprise.kernel.Executive;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real threads and cores at 1 kHz, with random faults and a small journal. Two seconds, or -Dreprise.soak=10min. */
class SoakTest {
    private static final long LIMIT_BYTES = 16 << 20;

    private final SplittableRandom random = new SplittableRandom(1);
    private final AtomicLong started = new AtomicLong();
    private final AtomicLong verdicts = new AtomicLong();
    private final AtomicReference<Agent> agent = new AtomicReference<>();
    private final Judge<Filter> judge = new Judge<>(Filter::new);
    private long wrongJobs;
    private final RealProcessor processor = new RealProcessor(Cores.detect());
    private Task<Filter> task;

    private void sense(Filter law) {
        law.sample = random.nextDouble(-1, 1);
        // One fault at a time, and none until both cores are back, so that every output must be right.
        long phase = started.incrementAndGet() % 200;
        int[] cores = processor.cores();
        if (phase == 20) {
            long active = (long) Math.pow(10, random.nextDouble(3, 8));
            long benign = random.nextBoolean() ? 300_000 : Strike.FOR_EVER;
            BitDefect defect =
                    new BitDefect(Effect.values()[random.nextInt(3)], random.nextInt(64), 0.5, random.nextLong());
            processor.strike(new Strike(
                    cores[random.nextInt(cores.length)],
                    FaultUnit.FLOAT_MULTIPLY,
                    defect,
                    Strike.AT_NEXT_USE,
                    () -> active,
                    () -> benign));
        } else if (phase == 180) {
            processor.strike(null);
            Arrays.stream(cores).forEach(agent.get()::clearQuarantine);
        }
    }

    @Test
    void everyStartedJobGetsAVerdictWhileMemoryAndDiskStayBounded(@TempDir Path journal) throws Exception {
        assumeTrue(processor.cores().length > 1, "needs two cores on Linux");
        Duration length = Durations.parse(System.getProperty("reprise.soak", "2s"));
        task = Task.of("soak", Filter::new)
                .period(Duration.ofMillis(1))
                .hangTimeout(Duration.ofSeconds(10))
                .placement(Placement.CROSS_CORE)
                .sense(law -> judge.sense(law, Host.of(agent.get()).tick(task), this::sense))
                .actuate(law -> {
                    wrongJobs += judge.judge(law) ? 0 : 1;
                    verdicts.incrementAndGet();
                })
                .failSafe((law, failure) -> verdicts.addAndGet(failure.job() < 0 ? 0 : 1))
                .build();
        RewritingLoader loader = new RewritingLoader(getClass().getClassLoader(), processor, false);
        agent.set(new Assembly(RecoveryAgent.builder()
                        .task(task)
                        .platform(processor)
                        .journal(journal)
                        .journalLimit(LIMIT_BYTES))
                .start(new QuickUnits(loader, processor), each -> loader.twinsOf(Filter.class, ControlLaw.class)));
        long[] heap = new long[10];
        long disk = 0;
        Executive executive = Executive.of(agent.get(), task).start();
        for (int i = 0; i < heap.length; i++) {
            Thread.sleep(length.toMillis() / heap.length);
            System.gc();
            heap[i] = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            disk = Math.max(disk, size(journal.toFile()));
        }
        executive.close();
        System.out.println(agent.get().health().task("soak") + "; heap " + Arrays.toString(heap) + "; disk " + disk);
        assertThat(verdicts.get()).isEqualTo(started.get()).isPositive();
        assertThat(wrongJobs).isZero();
        assertThat(disk).isLessThanOrEqualTo(LIMIT_BYTES);
        assertThat(heap[9] - heap[2]).isLessThan(8 << 20);
    }

    private static long size(File file) {
        File[] inside = file.listFiles();
        return inside == null
                ? file.length()
                : Arrays.stream(inside).mapToLong(SoakTest::size).sum();
    }
}
