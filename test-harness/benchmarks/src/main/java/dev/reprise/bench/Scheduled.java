package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.stream.IntStream;

/** A law that takes its gain from a static table of just under 1 KiB. */
final class Scheduled implements ControlLaw {
    private static final double[] GAINS =
            IntStream.range(0, 120).mapToDouble(place -> 1.0 / (place + 1)).toArray();

    @Output
    double command;

    private final int links;
    private int place;

    Scheduled(int links) {
        this.links = links;
    }

    @Override
    public void step(Tick tick) {
        place = (place + 1) % GAINS.length;
        command = Work.chain(command, GAINS[place], links);
    }

    /** The same with no table. */
    static final class Unshared implements ControlLaw {
        @Output
        double command;

        private final int links;
        private int place;

        Unshared(int links) {
            this.links = links;
        }

        @Override
        public void step(Tick tick) {
            place = (place + 1) % 120;
            command = Work.chain(command, place, links);
        }
    }
}
