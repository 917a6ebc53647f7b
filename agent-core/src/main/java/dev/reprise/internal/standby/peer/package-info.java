/** The processes that share a standby directory: which one is active, whether it lives, and how to stop it for certain. */
@NullMarked
package dev.reprise.internal.standby.peer;

import org.jspecify.annotations.NullMarked;
