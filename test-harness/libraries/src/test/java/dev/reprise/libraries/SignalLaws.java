package dev.reprise.libraries;

import com.tdunning.math.stats.MergingDigest;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.List;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;
import org.ejml.simple.SimpleMatrix;
import uk.me.berndporr.iirj.ChebyshevI;

/** Classes from EJML, iirj, t-digest and HdrHistogram. */
final class SignalLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL =
            List.of(LeastSquares::new, BandPass::new, Digest::new, Latencies::new);

    private SignalLaws() {}

    /** Recursive least squares on matrices that are replaced in each step, and have transient helpers. */
    static final class LeastSquares extends LibraryLaw {
        @Output
        SimpleMatrix weights = new SimpleMatrix(2, 1);

        private SimpleMatrix covariance = SimpleMatrix.identity(2);

        @Override
        void feed(double value, Tick tick) {
            SimpleMatrix features = new SimpleMatrix(new double[] {1, value});
            SimpleMatrix spread = covariance.mult(features);
            double innovation = 1 + features.dot(spread);
            weights = weights.plus((value * value - features.dot(weights)) / innovation, spread);
            covariance = covariance.minus(spread.mult(spread.transpose()).divide(innovation));
        }

        @Override
        double report() {
            return covariance.trace();
        }

        @Override
        double[] otherOutputs() {
            return new double[] {weights.get(0), weights.get(1)};
        }
    }

    /** A cascade of biquads. */
    static final class BandPass extends LibraryLaw {
        private final ChebyshevI filter = new ChebyshevI();
        private double filtered;

        BandPass() {
            filter.bandPass(3, 50, 5, 2, 1);
        }

        @Override
        void feed(double value, Tick tick) {
            filtered = filter.filter(value);
        }

        @Override
        double report() {
            return filtered;
        }
    }

    /** It buffers values, and merges them into its centroids when asked. */
    static final class Digest extends LibraryLaw {
        private final MergingDigest digest = new MergingDigest(20, 50);

        @Override
        void feed(double value, Tick tick) {
            digest.add(value);
        }

        @Override
        double report() {
            return digest.quantile(0.3) + digest.quantile(0.8);
        }
    }

    /** It resizes itself, its iterators refer back to it, and it takes a serial number from a static counter. */
    static final class Latencies extends LibraryLaw {
        private final Histogram histogram = new Histogram(1);

        @Override
        List<String> scratch() {
            return List.of("histogram.identity");
        }

        @Override
        void feed(double value, Tick tick) {
            histogram.recordValue(Math.round(Math.exp(5 + value / 3)));
        }

        @Override
        double report() {
            return histogram.getMean() + histogram.getValueAtPercentile(90);
        }
    }
}
