package dev.reprise.injection.internal.processor;

/** What a faulty unit does while its fault is active. It must be a fixed function, so that replicas agree on its errors. */
public interface Defect {
    /**
     * The result of one operation, as bits.
     *
     * @param operation tells the unit's operations apart
     * @param width how many bits the result has
     */
    long apply(int operation, long a, long b, long correct, int width);
}
