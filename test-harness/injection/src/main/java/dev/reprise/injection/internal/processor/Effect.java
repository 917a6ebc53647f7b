package dev.reprise.injection.internal.processor;

/** What a fault does to a bit. A stuck bit that has the right value does no harm. */
public enum Effect {
    STUCK_AT_0,
    STUCK_AT_1,
    FLIPPED
}
