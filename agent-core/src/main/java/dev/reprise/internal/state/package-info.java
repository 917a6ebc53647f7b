/**
 * Turns live objects into images and back. A {@link dev.reprise.internal.state.Graph} does that for one instance, with a {@link
 * dev.reprise.internal.state.Shape} for each class.
 */
@NullMarked
package dev.reprise.internal.state;

import org.jspecify.annotations.NullMarked;
