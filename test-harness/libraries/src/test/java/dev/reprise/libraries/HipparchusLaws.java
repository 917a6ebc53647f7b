package dev.reprise.libraries;

import dev.reprise.Tick;
import java.util.List;
import java.util.function.Supplier;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.random.Well512a;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.hipparchus.stat.descriptive.rank.PSquarePercentile;

/** Filters, statistics, an integrator and a generator from Hipparchus. */
final class HipparchusLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL =
            List.of(Kalman::new, Window::new, Percentile::new, Integrator::new, Noise::new);

    private HipparchusLaws() {}

    /** It replaces its estimates in each step, and holds a lambda. */
    static final class Kalman extends LibraryLaw {
        private record Fix(double time, double position) implements Measurement {
            @Override
            public double getTime() {
                return time;
            }

            @Override
            public RealVector getValue() {
                return MatrixUtils.createRealVector(new double[] {position});
            }

            @Override
            public RealMatrix getCovariance() {
                return MatrixUtils.createRealIdentityMatrix(1);
            }
        }

        private final LinearKalmanFilter<Fix> filter = new LinearKalmanFilter<>(
                new CholeskyDecomposer(1e-9, 1e-15),
                fix -> new LinearEvolution(
                        MatrixUtils.createRealMatrix(new double[][] {{1, 0.02}, {0, 1}}),
                        null,
                        null,
                        MatrixUtils.createRealDiagonalMatrix(new double[] {1e-3, 1e-2}),
                        MatrixUtils.createRealMatrix(new double[][] {{1, 0}})),
                new ProcessEstimate(0, MatrixUtils.createRealVector(2), MatrixUtils.createRealIdentityMatrix(2)));

        @Override
        void feed(double value, Tick tick) {
            filter.estimationStep(new Fix(tick.timeSeconds(), value));
        }

        @Override
        double report() {
            return filter.getCorrected().getState().getEntry(0);
        }
    }

    /** Its array grows, and is replaced as the window slides. */
    static final class Window extends LibraryLaw {
        private final DescriptiveStatistics window = new DescriptiveStatistics(25);

        @Override
        void feed(double value, Tick tick) {
            window.addValue(value);
        }

        @Override
        double report() {
            return window.getMean() + window.getPercentile(75);
        }
    }

    /** Its markers appear after five values, and are linked through transient fields. */
    static final class Percentile extends LibraryLaw {
        private final PSquarePercentile percentile = new PSquarePercentile(60);

        @Override
        void feed(double value, Tick tick) {
            percentile.increment(value);
        }

        @Override
        double report() {
            return percentile.getResult();
        }
    }

    /** An adaptive integrator that is used again in each step, and keeps its last one. */
    static final class Integrator extends LibraryLaw {
        private record Pendulum(double torque) implements OrdinaryDifferentialEquation {
            @Override
            public int getDimension() {
                return 2;
            }

            @Override
            public double[] computeDerivatives(double time, double[] state) {
                return new double[] {state[1], torque - 9.81 * Math.sin(state[0]) - 0.5 * state[1]};
            }
        }

        private final DormandPrince54Integrator integrator = new DormandPrince54Integrator(1e-6, 1, 1e-6, 1e-6);
        private ODEState state = new ODEState(0, new double[] {0.1, 0});

        @Override
        void feed(double value, Tick tick) {
            state = integrator.integrate(new Pendulum(value), state, state.getTime() + 0.02);
        }

        @Override
        double report() {
            return state.getPrimaryState()[0];
        }
    }

    /** It keeps a spare Gaussian, which is NaN when there is none. */
    static final class Noise extends LibraryLaw {
        private final Well512a generator = new Well512a(42);

        @Override
        void feed(double value, Tick tick) {
            for (int i = 0; i <= bucket(value, 6); i++) {
                generator.nextGaussian();
            }
        }

        @Override
        double report() {
            return generator.nextGaussian();
        }
    }
}
