package dev.reprise.libraries;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.frames.FramesFactory;
import org.orekit.orbits.CartesianOrbit;
import org.orekit.orbits.Orbit;
import org.orekit.propagation.SpacecraftState;
import org.orekit.propagation.analytical.KeplerianPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.AngularCoordinates;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/** Those parts of Orekit that need no data files. */
final class OrekitLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL = List.of(Attitude::new, Burns::new, Propagator::new);

    private OrekitLaws() {}

    /** Immutable objects as input, output and state, which starts as a shared constant. */
    static final class Attitude extends LibraryLaw {
        @Input
        Vector3D axis = Vector3D.PLUS_K;

        @Output
        Rotation pointing = Rotation.IDENTITY;

        private AngularCoordinates attitude = AngularCoordinates.IDENTITY;

        @Override
        void feed(double value, Tick tick) {
            Vector3D rate = new Vector3D(0.9, attitude.getRotationRate(), 0.01 * value, axis);
            attitude = new AngularCoordinates(attitude.getRotation(), rate).shiftedBy(tick.elapsedSeconds());
        }

        @Override
        double report() {
            pointing = attitude.getRotation();
            return attitude.getRotationRate().getNorm();
        }

        @Override
        void sense(int job, SplittableRandom random) {
            axis = new Vector3D(random.nextDouble(-1, 1), random.nextDouble(-1, 1), 1);
        }

        @Override
        double[] otherOutputs() {
            return new double[] {pointing.getQ0(), pointing.getQ1(), pointing.getQ2(), pointing.getQ3()};
        }
    }

    /** An orbit that is replaced in each step, and refers to a frame that the whole process shares. */
    static final class Burns extends LibraryLaw {
        private Orbit orbit = lowOrbit();

        @Override
        void feed(double value, Tick tick) {
            orbit = boosted(orbit.shiftedBy(1), value);
        }

        @Override
        double report() {
            return orbit.getA();
        }
    }

    /** A propagator that is given a new initial state in each step. */
    static final class Propagator extends LibraryLaw {
        private final KeplerianPropagator propagator = new KeplerianPropagator(lowOrbit());

        @Override
        void feed(double value, Tick tick) {
            SpacecraftState next =
                    propagator.propagate(propagator.getInitialState().getDate().shiftedBy(1));
            propagator.resetInitialState(new SpacecraftState(boosted(next.getOrbit(), value)));
        }

        @Override
        double report() {
            return propagator.getInitialState().getPosition().getX();
        }
    }

    private static Orbit lowOrbit() {
        return new CartesianOrbit(
                new PVCoordinates(new Vector3D(7e6, 0, 0), new Vector3D(0, 7_000, 2_800)),
                FramesFactory.getGCRF(),
                AbsoluteDate.ARBITRARY_EPOCH,
                Constants.WGS84_EARTH_MU);
    }

    private static Orbit boosted(Orbit orbit, double value) {
        PVCoordinates before = orbit.getPVCoordinates();
        PVCoordinates after =
                new PVCoordinates(before.getPosition(), before.getVelocity().scalarMultiply(1 + 1e-6 * value));
        return new CartesianOrbit(after, orbit.getFrame(), orbit.getDate(), orbit.getMu());
    }
}
