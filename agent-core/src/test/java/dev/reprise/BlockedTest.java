package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The watchdog's decisions, tick by tick. The test is its thread, and calls it from inside a callback. */
class BlockedTest {
    private static final long MILLISECOND = 1_000_000;

    private final Stage stage = new Stage(1);
    private final List<String> calls = new ArrayList<>();
    private Runnable inSense = () -> {};
    private Agent agent;

    private Task<Adder> task(String name, long timeoutMillis) {
        return Adder.task(stage)
                .name(name)
                .hangTimeout(Duration.ofMillis(timeoutMillis))
                .sense(law -> inSense.run())
                .failSafe((law, failure) -> calls.add(name + " " + failure.cause()))
                .build();
    }

    private void watch(long millis) {
        agent.services().watch(millis * MILLISECOND);
    }

    @Test
    void aFastTaskBehindASlowOneFailsSafeAtItsOwnTimeout() {
        Task<Adder> slow = task("slow", 6_000);
        agent = stage.agent(task("brake", 100), slow);
        inSense = () -> {
            watch(0);
            watch(99);
            calls.add("99 ms");
            watch(1);
            watch(1_000);
            calls.add("1.1 s");
        };

        assertThat(agent.run(slow)).isEqualTo(Verdict.DELIVERED);
        assertThat(calls).containsExactly("99 ms", "brake BLOCKED", "1.1 s");
    }

    @Test
    void theListenerHearsOfEachOfManyBlockedTasks() {
        Task<?>[] tasks =
                IntStream.range(0, 200).mapToObj(i -> task("task " + i, 10)).toArray(Task<?>[]::new);
        agent = stage.agent(tasks);
        inSense = () -> LongStream.of(0, 10).forEach(this::watch);

        agent.run(tasks[0]);
        agent.services().poll();

        assertThat(List.of(calls.size(), stage.incidents.size())).containsOnly(200);
    }

    @Test
    @Timeout(60)
    void aTaskThatIsRunningAgainIsNotToldThatItIsBlocked() throws InterruptedException {
        Semaphore sensing = new Semaphore(0);
        Semaphore device = new Semaphore(0);
        Semaphore ranAgain = new Semaphore(0);
        Task<Adder> stuck = task("stuck", 10).toBuilder()
                .sense(law -> {
                    sensing.release();
                    device.acquireUninterruptibly();
                })
                .failSafe((law, failure) -> {
                    device.release();
                    ranAgain.acquireUninterruptibly();
                })
                .build();
        Task<Adder> other = task("other", 10);
        agent = stage.agent(stuck, other);
        new Thread(() -> {
                    agent.run(stuck);
                    agent.run(other);
                    ranAgain.release();
                })
                .start();
        sensing.acquire();

        watch(0);
        watch(10);

        assertThat(calls).isEmpty();
        assertThat(agent.health().task("other").delivered()).isOne();
    }
}
