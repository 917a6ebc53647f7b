package dev.reprise.injection.internal.model;

/** Which real registers a campaign strikes. */
public enum Registers {
    ANY,
    GENERAL,
    FLOATING
}
