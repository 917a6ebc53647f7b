package dev.reprise.libraries;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import us.ihmc.euclid.geometry.ConvexPolygon2D;
import us.ihmc.euclid.geometry.Pose3D;
import us.ihmc.euclid.transform.RigidBodyTransform;
import us.ihmc.euclid.tuple3D.Vector3D;

/** IHMC's geometry, whose objects are mutable and reused. */
final class EuclidLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL = List.of(DeadReckoning::new, Hull::new);

    private EuclidLaws() {}

    /** An input and an output that are changed in place, and never replaced. */
    static final class DeadReckoning extends LibraryLaw {
        @Input
        final Vector3D stride = new Vector3D();

        @Output
        final Pose3D pose = new Pose3D();

        private final RigidBodyTransform transform = new RigidBodyTransform();

        @Override
        void feed(double value, Tick tick) {
            transform.appendYawRotation(0.01 * value);
            transform.appendPitchRotation(0.002 * value);
            transform.appendTranslation(stride);
        }

        @Override
        double report() {
            pose.set(transform);
            return transform.getTranslation().norm();
        }

        @Override
        void sense(int job, SplittableRandom random) {
            stride.set(random.nextDouble(0.1), random.nextDouble(-0.01, 0.01), 0);
        }

        @Override
        double[] otherOutputs() {
            return new double[] {
                pose.getX(),
                pose.getY(),
                pose.getZ(),
                pose.getOrientation().getX(),
                pose.getOrientation().getY(),
                pose.getOrientation().getZ(),
                pose.getOrientation().getS()
            };
        }
    }

    /** A list of points that it sorts and recycles, and an unmodifiable view of that list. */
    static final class Hull extends LibraryLaw {
        private final ConvexPolygon2D hull = new ConvexPolygon2D();

        @Override
        void feed(double value, Tick tick) {
            if (hull.getNumberOfVertices() > 12) {
                hull.removeVertex(bucket(value, 12));
            }
            double angle = value
                    + hull.getNumberOfVertices()
                    + (hull.isEmpty() ? 0 : hull.getVertexBufferView().get(0).getY());
            hull.addVertex(Math.cos(angle), Math.sin(angle));
            hull.update();
        }

        @Override
        double report() {
            return hull.getArea() + hull.getCentroid().getX();
        }
    }
}
