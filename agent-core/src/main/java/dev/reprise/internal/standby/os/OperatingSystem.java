package dev.reprise.internal.standby.os;

import java.io.IOException;
import java.nio.file.Path;

/** All that a pair knows of the system under it. {@link Linux} implements it, and so does a simulation. Any thread. */
public interface OperatingSystem {
    /** This process, by an identity that no other has had since the machine started. Its id is in the upper half. */
    long self();

    /** A hash that changes when the machine restarts. */
    long boot();

    /** A hash of what two processes must have in common, for the ids and the clock of one to mean the same to the other. */
    long scope();

    /** The monotonic clock, which every process shares. */
    long nanoTime();

    long wallClockMillis();

    void sleep(long nanos);

    Peer peer(long identity);

    /** @throws IllegalStateException if this process has it already, or no process could use it safely */
    PairDirectory claim(Path directory) throws IOException;
}
