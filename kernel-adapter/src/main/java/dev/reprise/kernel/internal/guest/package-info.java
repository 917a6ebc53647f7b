/** What an agent that has been given no platform runs on. */
@NullMarked
package dev.reprise.kernel.internal.guest;

import org.jspecify.annotations.NullMarked;
