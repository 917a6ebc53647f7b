package dev.reprise.internal.standby.os;

/** Another process. One thread at a time. */
public interface Peer {
    /** Whether none of its threads will run another instruction, or finish another system call. */
    boolean cannotRun();

    /** Whether it has also closed its files. */
    boolean hasEnded();

    void kill();
}
