package dev.reprise.bench;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A law that remembers its last samples by time, as a pose estimator does. Each job adds one and drops one. */
final class History implements ControlLaw {
    private static final int WHEELS = 4;

    @Output
    double command;

    private final boolean mutable;
    private final TreeMap<Double, Sample> samples = new TreeMap<>();
    private long jobs;

    private record Translation(double x, double y) {}

    private record Rotation(double radians, double cos, double sin) {}

    private record Pose(Translation translation, Rotation rotation) {}

    /** @param wheels null in a sample that cannot change */
    private record Sample(Pose pose, Rotation gyro, Wheel @Nullable [] wheels) {
        boolean sameAs(Sample other) {
            boolean same = pose.equals(other.pose) && gyro.equals(other.gyro);
            for (int i = 0; same && wheels != null && i < WHEELS; i++) {
                Wheel theirs = requireNonNull(other.wheels)[i];
                same = Double.compare(wheels[i].distance, theirs.distance) == 0 && wheels[i].angle.equals(theirs.angle);
            }
            return same;
        }
    }

    private static final class Wheel {
        double distance;
        Rotation angle;

        Wheel(double distance, Rotation angle) {
            this.distance = distance;
            this.angle = angle;
        }
    }

    History(int length, boolean mutable) {
        this.mutable = mutable;
        while (jobs < length) {
            add();
        }
    }

    @Override
    public void step(Tick tick) {
        command = 0.5 * command
                + samples.pollFirstEntry().getValue().pose().translation().x();
        add();
    }

    /** Two runs and a deep comparison. It keeps no copy, and so can undo nothing. */
    static Runnable byHand(int length, Tick tick) {
        History first = new History(length, true);
        History second = new History(length, true);
        return () -> {
            first.step(tick);
            second.step(tick);
            if (!first.sameAs(second)) {
                throw new IllegalStateException();
            }
        };
    }

    private void add() {
        double seconds = (double) jobs++ * 0.02;
        Wheel[] wheels = mutable ? new Wheel[WHEELS] : null;
        for (int i = 0; wheels != null && i < WHEELS; i++) {
            wheels[i] = new Wheel(seconds + i, turn(seconds - i));
        }
        samples.put(
                seconds, new Sample(new Pose(new Translation(seconds, command), turn(seconds)), turn(command), wheels));
    }

    private static Rotation turn(double radians) {
        return new Rotation(radians, 1 - radians * radians / 2, radians);
    }

    private boolean sameAs(History other) {
        boolean same = jobs == other.jobs
                && Double.compare(command, other.command) == 0
                && samples.size() == other.samples.size();
        Iterator<Map.Entry<Double, Sample>> theirs = other.samples.entrySet().iterator();
        for (Map.Entry<Double, Sample> entry : samples.entrySet()) {
            Map.Entry<Double, Sample> their = theirs.next();
            same = same
                    && entry.getKey().equals(their.getKey())
                    && entry.getValue().sameAs(their.getValue());
        }
        return same;
    }
}
