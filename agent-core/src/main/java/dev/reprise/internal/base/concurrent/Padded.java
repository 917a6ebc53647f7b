package dev.reprise.internal.base.concurrent;

/**
 * Keeps a subclass's fields off the cache line of the object before it. Objects that are made together lie together, and a field that one
 * core writes in each job would slow another core that only reads its neighbour.
 */
@SuppressWarnings("UnusedVariable")
public abstract class Padded {
    // The int fills the gap after the header, which would otherwise take one of the subclass's fields.
    private int gap;
    private long first;
    private long second;
    private long third;
    private long fourth;
    private long fifth;
    private long sixth;
    private long seventh;

    protected Padded() {}
}
