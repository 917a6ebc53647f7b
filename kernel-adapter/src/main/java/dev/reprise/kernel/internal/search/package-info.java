/** Orders the slots of a cyclic table, and times them. It knows nothing of tasks but these slots. */
@NullMarked
package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.NullMarked;
