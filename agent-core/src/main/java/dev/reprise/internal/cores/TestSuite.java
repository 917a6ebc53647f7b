package dev.reprise.internal.cores;

import dev.reprise.internal.state.replica.Notice;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Tests that are made of the user's code, and what has come of each. Such a test can fail on a sound core, so it has a standing that the self-test lacks.
 * One thread at a time, which must {@link #hold} the suite.
 *
 * <p>Once two cores have failed one of them alike, that test is <em>contradicted</em>: it counts against no core, and the suite vetoes every result until it passes again.
 */
final class TestSuite {
    static final int NO_CORE = -1;

    final Case[] cases;

    /** What is journaled when it is contradicted, and for which task. */
    final Notice notice;

    final int task;

    /**
     * True for test tasks: each stands for itself, and since no guard runs them, a failure on the last core vetoes results too. False for the tests of one law, which are contradicted together, and must all pass again.
     */
    final boolean independent;

    private final AtomicBoolean held = new AtomicBoolean();
    private volatile boolean vetoing;

    /** One test, with its last failure if it has not passed since. */
    static final class Case {
        final CoreTest test;
        final @Nullable String name;
        int failedOn = NO_CORE;
        long failedRound;
        long symptom;
        boolean contradicted;

        Case(CoreTest test, @Nullable String name) {
            this.test = test;
            this.name = name;
        }
    }

    TestSuite(Notice notice, int task, boolean independent, Case... cases) {
        this.notice = notice;
        this.task = task;
        this.independent = independent;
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

    /** Any thread. */
    boolean isVetoing() {
        return vetoing;
    }

    void contradict(Case which) {
        which.contradicted = true;
        for (Case each : cases) {
            each.contradicted |= !independent;
        }
        vetoing = true;
    }

    void veto() {
        vetoing = true;
    }

    /** If it vetoes, tries its tests again. That must come before a job's runs, or a result from before a cure could leave. The caller must not hold the suite. */
    void retry() {
        if (vetoing && hold()) {
            try {
                boolean failing = false;
                for (Case each : cases) {
                    if (each.contradicted || each.failedOn != NO_CORE) {
                        boolean passes = each.test.retry(each.failedRound) == CoreTest.Result.PASSED;
                        each.failedOn = passes ? NO_CORE : each.failedOn;
                        each.contradicted &= !(passes && independent);
                        failing |= !passes;
                    }
                }
                for (Case each : cases) {
                    each.contradicted &= failing;
                }
                vetoing = failing;
            } finally {
                letGo();
            }
        }
    }
}
