/** Shows an agent's health through JMX. */
@NullMarked
package dev.reprise.internal.monitor;

import org.jspecify.annotations.NullMarked;
