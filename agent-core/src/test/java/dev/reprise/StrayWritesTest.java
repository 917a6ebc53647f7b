package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Damaged code may store into a constant for a while. That looks like another thread's doing, or like a buffer of the law's own. */
class StrayWritesTest {
    static final double[] GAINS = {8};
    static final double[] TABLE = {1, 2};

    private static final int STRAY = 77;

    static final class Law implements ControlLaw {
        @Input(min = 0, max = 1e6)
        double reading;

        @Output
        double power;

        @Override
        public void step(Tick tick) {
            power = GAINS[0] * reading + TABLE[0];
            if (reading == STRAY) {
                store(TABLE);
            }
        }

        private static void store(double[] into) {
            into[1] = STRAY;
        }
    }

    public static void main(String[] arguments) throws InterruptedException {
        double[] reading = {2};
        Task<Law> task = task(reading);
        try (RecoveryAgent agent = start(task)) {
            reading[0] = STRAY;
            for (int job = 0; job < 3; job++) {
                GAINS[0] = 16;
                agent.run(task);
            }
            reading[0] = 2;
            Verdict verdict = agent.run(task);
            for (int job = 0; job < 1_000 && (verdict != Verdict.DELIVERED || TABLE[1] != 2); job++) {
                Thread.sleep(10);
                verdict = agent.run(task);
            }
            System.out.println(verdict + " with " + GAINS[0] + " and " + TABLE[1]);
        }
    }

    /** Its law writes the table in every job. */
    static final class WithBuffer {
        public static void main(String[] arguments) throws InterruptedException {
            double[] reading = {2};
            Task<Law> task = task(reading);
            try (RecoveryAgent agent = start(task)) {
                reading[0] = STRAY;
                int delivered = 0;
                for (int job = 0; job < 150; job++) {
                    delivered += agent.run(task) == Verdict.DELIVERED ? 1 : 0;
                    Thread.sleep(10);
                }
                System.out.println(delivered + " delivered");
            }
        }
    }

    private static Task<Law> task(double[] reading) {
        return Task.of("law", Law::new)
                .period(Duration.ofSeconds(1))
                .placement(Placement.SAME_CORE)
                .sense(law -> law.reading = reading[0])
                .build();
    }

    private static RecoveryAgent start(Task<Law> task) throws InterruptedException {
        RecoveryAgent agent = RecoveryAgent.builder().task(task).start();
        // By then the agent's own thread has seen that it can reload.
        for (int job = 0; job < 20; job++) {
            agent.run(task);
            Thread.sleep(10);
        }
        return agent;
    }

    @Test
    void theSecondChanceOfATrueBufferCostsNoOutputAndIsNotReportedAsAFlip() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.javaAgent()), WithBuffer.class)))
                .containsOnlyOnce("has been put back")
                .contains("the law writes `StrayWritesTest.TABLE`", "150 delivered");
    }

    @Test
    void constantsThatWereGivenUpArePutBackOnceTheCodeIsReloaded() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of(Jvm.javaAgent()), StrayWritesTest.class)))
                .contains("keeps changing", "the law writes `StrayWritesTest.TABLE`", "DELIVERED with 8.0 and 2.0");
    }
}
