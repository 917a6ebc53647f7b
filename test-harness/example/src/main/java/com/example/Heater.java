package com.example;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.time.Duration;

/** The least that works. It needs no JVM flag. */
public final class Heater implements ControlLaw {
    @Input(min = -40, max = 150)
    double celsius;

    @Output(max = 2_000, unit = "W")
    double power;

    private double integral; // every other field is state, however deep

    @Override
    public void step(Tick tick) {
        integral += (60 - celsius) * tick.elapsedSeconds();
        power = 8 * (60 - celsius) + 0.5 * integral;
    }

    public static void main(String[] args) {
        Task<Heater> heater = Task.of("heater", Heater::new)
                .period(Duration.ofMillis(10))
                .sense(law -> law.celsius = 21.5) // read your sensor
                .actuate(law -> System.out.println(law.power)) // verified values only
                .failSafe((law, failure) -> System.out.println("off: " + failure.cause()))
                .build();
        try (var agent = RecoveryAgent.builder().task(heater).start()) {
            agent.run(heater); // once in each period
        }
    }
}
