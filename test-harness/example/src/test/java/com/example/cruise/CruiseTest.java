package com.example.cruise;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reprise.Protection;
import dev.reprise.injection.Campaign;
import dev.reprise.injection.Fault;
import dev.reprise.injection.Plant;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class CruiseTest {
    static final class Road implements Plant<CruiseLaw> {
        private final Car car = new Car();

        @Override
        public void sense(CruiseLaw law) {
            law.wanted = 25;
            law.wheels = car.wheels();
        }

        @Override
        public void actuate(CruiseLaw law) {
            car.press(law.pedals);
        }
    }

    @Test
    void noWrongOutputReachesThePedals() {
        Campaign.of(CruiseLaw.class)
                .task(task -> task.period(Duration.ofMillis(20)))
                .plant(seed -> new Road())
                .fault(Fault.permanent())
                .trials(200)
                .run()
                .assertNoWrongOutput();
    }

    @Test
    void theSameFaultsSpoilAnUnprotectedController() {
        long wrong = Campaign.of(CruiseLaw.class)
                .task(task -> task.period(Duration.ofMillis(20)).protection(Protection.NONE))
                .plant(seed -> new Road())
                .fault(Fault.permanent())
                .trials(200)
                .run()
                .wrongOutput();
        assertTrue(wrong > 20, wrong + " trials had a wrong output");
    }
}
