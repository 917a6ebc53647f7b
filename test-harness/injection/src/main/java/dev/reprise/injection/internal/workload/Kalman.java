package dev.reprise.injection.internal.workload;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** A Kalman filter on EJML that tracks a point in a plane. Its solver fills its own fields in the first step. */
public final class Kalman implements ControlLaw {
    private static final double SECONDS = 0.001;

    @Input(min = -100, max = 100, unit = "m")
    public final double[] measured = new double[2];

    @Output
    public final double[] estimate = new double[4];

    private final DMatrixRMaj transition =
            new DMatrixRMaj(new double[][] {{1, 0, SECONDS, 0}, {0, 1, 0, SECONDS}, {0, 0, 1, 0}, {0, 0, 0, 1}});
    private final DMatrixRMaj observation = new DMatrixRMaj(new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}});
    private final DMatrixRMaj processNoise = CommonOps_DDRM.diag(1e-4, 1e-4, 1e-2, 1e-2);
    private final DMatrixRMaj sensorNoise = new DMatrixRMaj(new double[][] {{0.25, 0.05}, {0.05, 0.3}});
    private final DMatrixRMaj state = new DMatrixRMaj(4, 1);
    private final DMatrixRMaj covariance = CommonOps_DDRM.identity(4);
    private final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(2);

    private final DMatrixRMaj predicted = new DMatrixRMaj(4, 1);
    private final DMatrixRMaj product = new DMatrixRMaj(4, 4);
    private final DMatrixRMaj residual = new DMatrixRMaj(2, 1);
    private final DMatrixRMaj observed = new DMatrixRMaj(2, 4);
    private final DMatrixRMaj innovation = new DMatrixRMaj(2, 2);
    private final DMatrixRMaj inverse = new DMatrixRMaj(2, 2);
    private final DMatrixRMaj gain = new DMatrixRMaj(4, 2);

    @Override
    public void step(Tick tick) {
        CommonOps_DDRM.mult(transition, state, predicted);
        CommonOps_DDRM.mult(transition, covariance, product);
        CommonOps_DDRM.multTransB(product, transition, covariance);
        CommonOps_DDRM.addEquals(covariance, processNoise);

        System.arraycopy(measured, 0, residual.data, 0, measured.length);
        CommonOps_DDRM.multAdd(-1, observation, predicted, residual);
        CommonOps_DDRM.mult(observation, covariance, observed);
        CommonOps_DDRM.multTransB(observed, observation, innovation);
        CommonOps_DDRM.addEquals(innovation, sensorNoise);
        if (!solver.setA(innovation)) {
            throw new ArithmeticException("the innovation is not positive definite");
        }
        solver.invert(inverse);
        CommonOps_DDRM.multTransA(observed, inverse, gain);

        state.setTo(predicted);
        CommonOps_DDRM.multAdd(gain, residual, state);
        CommonOps_DDRM.multAdd(-1, gain, observed, covariance);
        System.arraycopy(state.data, 0, estimate, 0, estimate.length);
    }
}
