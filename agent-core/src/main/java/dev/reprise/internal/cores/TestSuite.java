package dev.reprise.internal.cores;

import dev.reprise.internal.state.replica.Notice;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Tests that are made of the user's code, and what has come of each. Such a test can fail on a sound core, so it has a standing that the self-test lacks.
 * One thread at a time, which must {@link #hold} the suite.
 *
 * <p>Once two cores have failed one of them alike, the suite is <em>contradicted</em>: it counts against no core, and vetoes every result until that test passes again.
 */
final class TestSuite {
    static final int NO_CORE = -1;

    final Case[] cases;

    /** What is journaled when it is contradicted, and for which task. */
    final Notice notice;

    final int task;

    /** Whether a failure on the last core vetoes results too, as it must for tests that no guard runs. */
    final boolean vetoesOnLastCore;

    private final AtomicBoolean held = new AtomicBoolean();
    private volatile boolean vetoing;
    private boolean contradicted;

    /** One test, with its last failure if it has not passed since. */
    static final class Case {
        final CoreTest test;
        final @Nullable String name;
        int failedOn = NO_CORE;
        long failedRound;
        long symptom;

        Case(CoreTest test, @Nullable String name) {
            this.test = test;
            this.name = name;
        }
    }

    TestSuite(Notice notice, int task, boolean vetoesOnLastCore, Case... cases) {
        this.notice = notice;
        this.task = task;
        this.vetoesOnLastCore = vetoesOnLastCore;
        this.cases = cases;
    }

    /** Takes it for the calling thread, until {@link #letGo}. False while another has it. */
    boolean hold() {
        return cases.length == 0 || held.compareAndSet(false, true);
    }

    void letGo() {
        if (cases.length > 0) {
            held.setRelease(false);
        }
    }

    boolean isContradicted() {
        return contradicted;
    }

    /** Any thread. */
    boolean isVetoing() {
        return vetoing;
    }

    void contradict() {
        contradicted = true;
        vetoing = true;
    }

    void veto() {
        vetoing = true;
    }

    /** Whether no result may leave. If none might, it first tries each test that has failed again. The caller must not hold the suite. */
    boolean stillVetoes() {
        if (vetoing && hold()) {
            try {
                boolean failing = false;
                for (Case each : cases) {
                    if (each.failedOn != NO_CORE && each.test.run(each.failedRound) == CoreTest.Result.PASSED) {
                        each.failedOn = NO_CORE;
                    }
                    failing |= each.failedOn != NO_CORE;
                }
                contradicted &= failing;
                vetoing = failing;
            } finally {
                letGo();
            }
        }
        return vetoing;
    }
}
