package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Random;
import java.util.stream.Stream;

/** Laws of many signals, and next to no arithmetic. */
final class Wide {
    private Wide() {}

    static final class InArray implements ControlLaw {
        @Output
        double sum;

        private final double[] values;

        InArray(int signals) {
            values = new Random(1).doubles(signals).toArray();
        }

        @Override
        public void step(Tick tick) {
            sum = ++values[0];
        }
    }

    /** Four signals in each object. */
    static final class InObjects implements ControlLaw {
        @Output
        double sum;

        private final Point[] points;

        InObjects(int signals) {
            points = Stream.generate(Point::new).limit(signals / 4).toArray(Point[]::new);
        }

        @Override
        public void step(Tick tick) {
            sum = ++points[0].x + points[0].y + points[0].z + points[0].w;
        }
    }

    private static final class Point {
        double x;
        double y;
        double z;
        double w;
    }
}
