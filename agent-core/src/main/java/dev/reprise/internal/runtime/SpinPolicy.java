package dev.reprise.internal.runtime;

import dev.reprise.Platform;
import dev.reprise.internal.base.concurrent.Padded;

/** Whether a thread may spin. Asking the platform takes a system call, so the answer is kept for a while. One thread at a time. */
final class SpinPolicy extends Padded {
    private static final int USES_EACH_ANSWER = 256;

    private final Platform platform;
    private long thread = -1;
    private int uses;
    private boolean answer;

    SpinPolicy(Platform platform) {
        this.platform = platform;
    }

    boolean holds() {
        long caller = Thread.currentThread().getId();
        if (caller != thread || ++uses == USES_EACH_ANSWER) {
            answer = platform.maySpin();
            thread = caller;
            uses = 0;
        }
        return answer;
    }

    /** The thread's priority may have changed. */
    void expire() {
        thread = -1;
    }
}
