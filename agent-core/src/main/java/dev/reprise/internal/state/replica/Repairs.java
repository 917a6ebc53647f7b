package dev.reprise.internal.state.replica;

/** Counts the broken seals that one task has met. Each means damaged memory, and so is no evidence against a core. */
public final class Repairs {
    /** What was damaged. */
    public enum Place {
        INPUTS,
        RESULT,
        STATE,
        OUTPUTS
    }

    private long count;
    private Place latest = Place.INPUTS;

    public void note(Place place) {
        count++;
        latest = place;
    }

    public long count() {
        return count;
    }

    public Place latest() {
        return latest;
    }
}
