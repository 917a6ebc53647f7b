package dev.reprise.injection.internal.model;

import java.util.function.Consumer;

/** What stands in for the hardware in one trial. It is never rewritten. */
public record Wiring<L>(Consumer<L> sense, Consumer<L> actuate, Consumer<L> failSafe) {}
