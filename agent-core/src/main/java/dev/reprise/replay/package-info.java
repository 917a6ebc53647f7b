/** Checks a journal against today's code. Start with {@link dev.reprise.replay.Replay}. */
@NullMarked
package dev.reprise.replay;

import org.jspecify.annotations.NullMarked;
