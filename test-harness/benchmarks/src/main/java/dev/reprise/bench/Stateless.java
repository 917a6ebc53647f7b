package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A law whose result depends on nothing but the job's number. If the JIT could merge two runs, it would merge these. */
final class Stateless implements ControlLaw {
    /** A constant, and few enough for the loop to be inlined whole. */
    private static final int LINKS = 2_000;

    @Output
    double result;

    @Override
    public void step(Tick tick) {
        result = Work.chain(1, (double) tick.job(), LINKS);
    }
}
