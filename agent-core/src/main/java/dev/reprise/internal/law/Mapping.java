package dev.reprise.internal.law;

import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.formatone.Pins;

/**
 * How to read and write any instance of one law.
 *
 * @param steps the number of steps in a job
 */
public record Mapping(Layout layout, Pins inputs, Pins outputs, int steps) {}
