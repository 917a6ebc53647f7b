package dev.reprise.internal.runtime;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** Runs the work of any thread of any process on a {@link SimulatedMachine}, unless that is held up, and keeps the story. */
abstract class SimulatedThreads {
    /** What a thread of a process may be doing. */
    enum Work {
        PLANNER,
        FOLLOWER,
        STANDBY,
        WATCHDOG,
        OPERATOR,
        START,
        CLOSE
    }

    static final class Member {
        final SimulatedMachine.Node node;
        final Set<Work> busy = EnumSet.noneOf(Work.class);
        final Set<Work> lost = EnumSet.noneOf(Work.class);
        PairApplication application;
        Agent agent;
        boolean candidate;
        boolean asked;
        boolean frozen;
        boolean closing;
        boolean suspect;
        boolean active;

        Member(SimulatedMachine.Node node) {
            this.node = node;
        }
    }

    record Event(long millis, long process, String what) {
        @Override
        public String toString() {
            return "\n" + millis + " ms, process " + process + ": " + what;
        }
    }

    final SimulatedMachine machine = new SimulatedMachine();

    /** How often each thing has happened. */
    final Map<String, Integer> happened;

    final List<Event> story = new ArrayList<>();

    final ExecutorService otherThread;

    /** The process and the thread that are running. */
    Member member;

    Work work;

    boolean onOtherThread;

    /** The first. */
    Throwable failure;

    SimulatedThreads(ExecutorService otherThread, Map<String, Integer> happened) {
        this.otherThread = otherThread;
        this.happened = happened;
    }

    void act(Member each, Work what, Runnable action) {
        // A thread that is held up may hold a lock, which those that run jobs never take.
        boolean locked = what.compareTo(Work.FOLLOWER) > 0
                && (each.busy.contains(Work.STANDBY) || each.busy.contains(Work.WATCHDOG));
        if (each.agent != null
                && !each.node.dead
                && !each.frozen
                && !each.busy.contains(what)
                && !each.lost.contains(what)
                && !locked
                && failure == null) {
            as(each, what, action);
        }
    }

    void as(Member each, Work what, Runnable action) {
        Member outer = member;
        Work outerWork = work;
        member = each;
        work = what;
        machine.current = each.node;
        boolean added = each.busy.add(what);
        try {
            action.run();
        } catch (RuntimeException | AssertionError e) {
            failure = failure == null && !each.node.dead ? e : failure;
        }
        if (added) {
            each.busy.remove(what);
        }
        member = outer;
        work = outerWork;
        machine.current = outer == null ? null : outer.node;
    }

    void onAnotherThread(Runnable action) {
        note("second thread");
        onOtherThread = true;
        CompletableFuture.runAsync(action, otherThread).join();
        onOtherThread = false;
    }

    void note(String what) {
        happened.merge(what, 1, Integer::sum);
        story.add(new Event(machine.now / 1_000_000, member == null ? 0 : member.node.identity >>> 32, what));
    }
}
