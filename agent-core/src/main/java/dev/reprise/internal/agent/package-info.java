/** The agent itself: it takes each job from its inputs to its verdict, and runs the threads around that. */
@NullMarked
package dev.reprise.internal.agent;

import org.jspecify.annotations.NullMarked;
