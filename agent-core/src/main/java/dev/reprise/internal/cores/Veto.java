package dev.reprise.internal.cores;

import dev.reprise.Failure;

/** Why a result that two runs gave must still not leave: a check has failed and blames no core, or it could not be made. */
public enum Veto {
    LAW_CHANGED(
            Failure.Cause.SOFTWARE,
            "on any core, the law no longer repeats a recorded job; its code is damaged, or it reads something that has changed and should be an @Input"),
    CONSTANT_CHANGED(
            Failure.Cause.SOFTWARE,
            "a constant that the replicas share keeps changing; if it is meant to, name it tunable"),
    UNSTEADY(
            Failure.Cause.UNCONFIRMED,
            "something that the replicas share changed while they ran, each time; write it in sense, or make it an @Input"),
    TEST_TASK_FAILS(Failure.Cause.HARDWARE, "a test task fails, and no core has passed it since"),
    LAW_UNTESTED(
            Failure.Cause.UNCONFIRMED,
            "the law's known answers could not be run, since another thread had them or memory was short");

    public final Failure.Cause cause;
    public final String words;

    Veto(Failure.Cause cause, String words) {
        this.cause = cause;
        this.words = words;
    }
}
