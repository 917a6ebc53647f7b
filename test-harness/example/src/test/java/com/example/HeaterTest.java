package com.example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reprise.Protection;
import dev.reprise.injection.Campaign;
import dev.reprise.injection.Fault;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The README's first example, on one core, against permanent faults. */
class HeaterTest {
    private static final int TRIALS = 50;

    private static Campaign<Heater> campaign(double activation) {
        return Campaign.of(Heater.class)
                .cores(1)
                .jobs(5)
                .fault(Fault.permanent().activation(activation))
                .trials(TRIALS);
    }

    @Test
    void theDefaultsStopWhatSpoilsItUnprotected() {
        assertTrue(campaign(0.5)
                        .task(task -> task.protection(Protection.NONE))
                        .run()
                        .wrongOutput()
                > 0);
        for (double activation : new double[] {0.5, 0.01, 0.002}) {
            campaign(activation)
                    .task(task -> task.period(Duration.ofMillis(10)))
                    .run()
                    .assertNoWrongOutput();
        }
    }
}
