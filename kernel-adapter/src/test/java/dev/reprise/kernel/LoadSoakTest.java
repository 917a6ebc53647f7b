package dev.reprise.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.base.text.Durations;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Parallel lanes at 1 kHz, while other threads take the cores and leave them again. One second, or -Dreprise.soak=10min. */
class LoadSoakTest {
    private final Smoother twin = new Smoother();
    private final AtomicBoolean over = new AtomicBoolean();
    private long started;
    private long verdicts;
    private long wrongJobs;

    static final class Smoother implements ControlLaw {
        @Input(min = -1, max = 1)
        double sample;

        @Output
        double mean;

        private final ArrayDeque<Double> window = new ArrayDeque<>();

        @Override
        public void step(Tick tick) {
            window.add(sample);
            while (window.size() > (sample > 0.99 ? 1 : 50)) {
                window.remove();
            }
            mean = mean / 2
                    + window.stream().mapToDouble(Double::doubleValue).average().orElse(0);
        }
    }

    /** Spins and sleeps by turns, each for up to a third of a second. */
    private void load(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        while (!over.get()) {
            long until = System.nanoTime() + (long) Math.pow(10, random.nextDouble(5, 8.5));
            while (System.nanoTime() - until < 0) {
                Thread.onSpinWait();
            }
            LockSupport.parkNanos((long) Math.pow(10, random.nextDouble(5, 8.5)));
        }
    }

    @Test
    void everyJobHasAVerdictNoOutputIsWrongAndNoCoreIsBlamed() throws InterruptedException {
        Cores cores = Cores.detect();
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
        List<Thread> loads = LongStream.rangeClosed(0, cores.cores().length)
                .mapToObj(seed -> new Thread(() -> load(seed)))
                .toList();
        List<Incident> blames = new CopyOnWriteArrayList<>();
        Task<Smoother> task = Task.of("soak", Smoother::new)
                .period(Duration.ofMillis(1))
                .hangTimeout(Duration.ofSeconds(2))
                .placement(Placement.PARALLEL)
                .sense(law -> {
                    law.sample = Math.sin((double) ++started);
                    twin.sample = law.sample;
                })
                .actuate(law -> {
                    twin.step(null);
                    wrongJobs += law.mean == twin.mean ? 0 : 1;
                    verdicts++;
                })
                .failSafe((law, failure) -> verdicts += failure.cause() == Failure.Cause.CLOSED ? 0 : 1)
                .build();
        RecoveryAgent agent = RecoveryAgent.builder()
                .task(task)
                .platform(cores)
                .onIncident(incident -> {
                    if (incident.core().isPresent()) {
                        blames.add(incident);
                    }
                })
                .start();
        loads.forEach(Thread::start);
        Executive executive = Executive.of(agent, task).start();
        Thread.sleep(Durations.parse(System.getProperty("reprise.soak", "1s")).toMillis());
        executive.close();
        executive.await();
        over.set(true);
        System.out.println(agent.health().task("soak") + "; skipped " + executive.skipped(task));
        assertThat(verdicts).isEqualTo(started).isPositive();
        assertThat(wrongJobs).isZero();
        assertThat(blames).isEmpty();
    }
}
