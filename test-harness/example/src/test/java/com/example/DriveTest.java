package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.kernel.Cores;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class DriveTest {
    @Test
    void theMotorGetsWhatTheActuatorDoesUntilTheFramesStop() {
        Cores cores = Cores.detect();
        assumeTrue(cores.cores().length > 1, "needs two cores on Linux");
        Drive drive = new Drive();
        double[] actuated = {0};
        Task<Arm> arm = Drive.arm(frame -> drive.receive(frame, 0))
                .period(Duration.ofSeconds(5))
                .sense(law -> {
                    law.mode = Arm.Mode.MOVE;
                    law.goal = 1;
                    law.gain = 20;
                })
                .actuate(law -> actuated[0] = law.volts)
                .build();
        try (RecoveryAgent agent =
                RecoveryAgent.builder().task(arm).platform(cores).start()) {
            agent.run(arm);
            agent.run(arm);
        }
        assertNotEquals(0, actuated[0]);
        assertEquals(actuated[0], drive.volts(1_000));
        assertEquals(0, drive.volts(30_000_000));
    }
}
