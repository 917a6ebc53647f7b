/** A verified state as numbered records, which each job's changes bring up to date. It knows words alone, and no object. */
@NullMarked
package dev.reprise.internal.state.store;

import org.jspecify.annotations.NullMarked;
