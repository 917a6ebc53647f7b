/** Bounds the response times of tasks that preempt each other by fixed priorities, and chooses their cores. */
@NullMarked
package dev.reprise.kernel.internal.response;

import org.jspecify.annotations.NullMarked;
