package dev.reprise.internal.law;

import dev.reprise.internal.image.Layout;
import dev.reprise.internal.image.Pins;

/**
 * How to read and write any instance of one law.
 *
 * @param steps the number of steps in a job
 */
public record Mapping(Layout layout, Pins inputs, Pins outputs, int steps) {}
