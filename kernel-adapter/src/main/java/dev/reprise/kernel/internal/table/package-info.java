/** Steps an agent through a cyclic table. The executive, the adapters and the harness differ only in how they wait. */
@NullMarked
package dev.reprise.kernel.internal.table;

import org.jspecify.annotations.NullMarked;
