/** Flips of real registers, by {@code ptrace}, in JVMs that a campaign has started. The judge stays in the campaign's own process. */
@NullMarked
package dev.reprise.injection.internal.register;

import org.jspecify.annotations.NullMarked;
