package dev.reprise.injection;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;

/** commons-math3's filter starts out aliasing its model's matrices, and replaces its state objects in every step. */
final class CommonsKalman implements ControlLaw {
    @Input(min = -100, max = 100)
    double measured;

    @Output
    double position;

    private final KalmanFilter filter = new KalmanFilter(
            new DefaultProcessModel(
                    new double[][] {{1, 0.1}, {0, 1}},
                    new double[][] {{0}, {0}},
                    new double[][] {{0.01, 0}, {0, 0.01}},
                    new double[2],
                    new double[][] {{1, 0}, {0, 1}}),
            new DefaultMeasurementModel(new double[][] {{1, 0}}, new double[][] {{0.5}}));

    @Override
    public void step(Tick tick) {
        filter.predict();
        filter.correct(new double[] {measured});
        position = filter.getStateEstimation()[0];
    }
}
