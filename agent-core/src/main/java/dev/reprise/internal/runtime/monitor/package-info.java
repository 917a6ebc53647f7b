/** What people and tools are told: health, JMX, log lines and listeners. None of it runs on the task's thread. */
@NullMarked
package dev.reprise.internal.runtime.monitor;

import org.jspecify.annotations.NullMarked;
