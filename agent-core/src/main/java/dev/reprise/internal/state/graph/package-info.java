/**
 * Turns live objects into images and back. A {@link dev.reprise.internal.state.graph.Graph} does that for one instance, with a {@link
 * dev.reprise.internal.state.graph.Shape} for each class.
 */
@NullMarked
package dev.reprise.internal.state.graph;

import org.jspecify.annotations.NullMarked;
