/** The built-in laws, and their plants. Their libraries are optional dependencies. */
@NullMarked
package dev.reprise.injection.internal.workload;

import org.jspecify.annotations.NullMarked;
