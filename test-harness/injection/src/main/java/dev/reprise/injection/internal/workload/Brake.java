package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import uk.me.berndporr.iirj.Butterworth;

/** Anti-lock braking at 1 kHz: it holds a wheel's slip near the peak of the tyre's grip. */
public final class Brake implements ControlLaw {
    private static final double TARGET_SLIP = 0.15;
    private static final double MOST_FORCE = 8_000;

    @Input(min = 0, max = 100, unit = "m/s")
    double wheelSpeed;

    @Input(min = 0, max = 100, unit = "m/s")
    double vehicleSpeed;

    @Output(unit = "N")
    double force;

    /** It filters how far the wheel lags the vehicle, which starts at zero as the filter does. */
    private final Butterworth filter = new Butterworth();

    private final Pid pid = new Pid(9_000, 180_000, 4, MOST_FORCE);
    private double slip;

    public Brake() {
        filter.lowPass(2, 1_000, 150);
    }

    @Override
    public void step(Tick tick) {
        slip = filter.filter(vehicleSpeed - wheelSpeed) / Math.max(vehicleSpeed, 3);
        force = pid.calculate(TARGET_SLIP - slip, Math.min(tick.elapsedSeconds(), 0.003));
    }

    private static final class Pid {
        private final double proportional;
        private final double integrating;
        private final double differentiating;
        private final double limit;
        private double integral;
        private double lastError = TARGET_SLIP;

        Pid(double proportional, double integrating, double differentiating, double limit) {
            this.proportional = proportional;
            this.integrating = integrating;
            this.differentiating = differentiating;
            this.limit = limit;
        }

        double calculate(double error, double seconds) {
            integral = clamp(integral + integrating * error * seconds);
            double change = (error - lastError) / Math.max(seconds, 0.001);
            lastError = error;
            return clamp(proportional * error + integral + differentiating * change);
        }

        private double clamp(double value) {
            if (value < 0) {
                return 0;
            }
            return value > limit ? limit : value;
        }
    }
}
