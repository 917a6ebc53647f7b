/** Orders the slots of a cyclic table on each core, and times them. It knows nothing of tasks but their demands. */
@NullMarked
package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.NullMarked;
