/** All that the injector uses of the core's internals, beyond a running agent's host. It is loaded as the core is, and never runs on a faulty unit. */
@NullMarked
package dev.reprise.injection.internal.access;

import org.jspecify.annotations.NullMarked;
