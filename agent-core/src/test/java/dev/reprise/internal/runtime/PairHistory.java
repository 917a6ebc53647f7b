package dev.reprise.internal.runtime;

import dev.reprise.Failure;
import dev.reprise.Incident;
import dev.reprise.Task;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One seeded history of a pair, run by the production code in one thread of control. A thread that is held up at a step, or a process that is
 * frozen there, has the rest of the world go on inside that step.
 */
class PairHistory extends SimulatedThreads {
    private static final long ROUND_NANOS = 5_000_000;
    private static final int STORMY_ROUNDS = 30;
    private static final int MOST_CALM_ROUNDS = 2_500;

    final PairJudge judge = new PairJudge();

    /** What each task's next sense does. */
    final long[] bits = new long[2];

    final List<PairApplication> versions;

    final SplittableRandom random;
    final List<Member> members = new ArrayList<>();
    private final boolean[] resetOpen = new boolean[2];

    private final int size;
    private final boolean troubled;
    private final int stepsBetween;

    private int depth;
    private int rounds;
    private long stepsLeft;
    boolean stormy = true;
    boolean scripted;

    private boolean upset;
    private boolean everStarted;

    boolean judging;

    PairHistory(long seed, List<PairApplication> versions, ExecutorService otherThread, Map<String, Integer> happened) {
        super(otherThread, happened);
        this.versions = versions;

        random = new SplittableRandom(seed);
        size = 2 + random.nextInt(2);
        troubled = random.nextInt(4) == 0;
        stepsBetween = 500 << random.nextInt(4);
        stepsLeft = random.nextInt(stepsBetween);

        machine.onStep = this::step;
        machine.onKill = this::killedByPeer;
    }

    void run() {
        versions.forEach(each -> each.history = this);
        while (rounds < STORMY_ROUNDS * versions.size() && failure == null) {
            round();
        }
        calm();
    }

    void operateFromOutside() {}

    void supervise(int calmRounds) {}

    void calm() {
        stormy = false;
        rounds = 0;
        long[] before = judge.outputs.clone();
        while (failure == null && (judge.outputs[0] < before[0] + 2 || judge.outputs[1] < before[1] + 2)) {
            round();
            supervise(rounds);
            failure = failure == null && rounds > MOST_CALM_ROUNDS
                    ? new AssertionError("the outputs have not come back")
                    : failure;
        }
        if (failure != null) {
            throw new AssertionError(failure.getMessage() + ", after " + story, failure);
        }
    }

    /** A callback is a step before and after. The agent would swallow what it throws. */
    void callback(Runnable callback) {
        machine.step();
        if (!machine.current.dead && failure == null) {
            judging = true;
            try {
                callback.run();
            } catch (Throwable e) {
                failure = e;
            }
            judging = false;
        }
        machine.step();
    }

    long sensing(int task, long found) {
        long job = member.agent
                .dispatcher()
                .status(member.application.tasks.get(task))
                .inputs
                .first()
                .number;
        return judge.sensing(member.node, task, job, found, bits[task], machine.now);
    }

    long disturb(int task) {

        callback(judge.twins.get(task)::settle);
        boolean errs = upset && task == 0;
        upset &= !errs;
        return errs ? 1 : 0;
    }

    void failedSafe(int task, Failure why) {
        note("fail-safe " + why.cause());
        judge.failedSafe(member.node, task, why);
    }

    /** An operator who does not know whether a reset was made asks again. */
    void activated() {
        note("active");
        callback(() -> {
            judge.activated(member.node, member.agent, member.application.tasks);
            member.active = true;
        });
        for (int task = 0; task < resetOpen.length; task++) {
            if (resetOpen[task] || (judge.fragile && judge.twins.get(task).resetAsked)) {
                reset(task);
            }
        }
        if (stormy && depth == 0 && random.nextInt(8) == 0) {
            note("slow onActive");
            meanwhile(10);
        }
    }

    void stoodDown() {
        throw new AssertionError("there is only one version");
    }

    void heard(Incident incident) {
        if (!member.node.dead) {
            note(incident.kind().toString());

            judging = true;
            judge.fragile &= !(incident.description().endsWith("has been made again")
                    && incident.description().startsWith("the standby directory has")
                    && machine.isWhole()
                    && !member.agent.health().degraded()
                    && member.active);
            judging = false;
        }
    }

    private void round() {
        machine.now += ROUND_NANOS;
        boolean due = rounds++ % 2 == 0;
        members.removeIf(each -> each.node.dead);
        if (!scripted && members.size() < size && random.nextInt(members.isEmpty() ? 2 : 5) == 0) {
            start(versions.get(versions.size() == 1 ? 0 : random.nextInt(versions.size())));
        }
        operateFromOutside();
        for (Member each : List.copyOf(members)) {
            act(each, Work.STANDBY, () -> {
                if (each.closing) {
                    each.agent.services().showClosing();
                } else {
                    each.agent.services().poll();
                }
            });
            if (!each.closing) {
                act(each, Work.WATCHDOG, () -> each.agent.services().watch(ROUND_NANOS));
                if (due) {
                    runJob(each, 0);
                    runJob(each, 1);
                }
                operate(each);
            }
            if (each.busy.contains(Work.STANDBY) && !each.frozen && !each.node.dead) {
                as(each, Work.START, () -> each.agent.services().pair.standby.showActive());
            }
        }
    }

    /** Now and then the state file is one of another application, as after a deployment. */
    void start(PairApplication application) {
        if (!scripted && !everStarted && random.nextInt(4) == 0) {
            machine.leaveForeignState();
        }
        everStarted = true;
        Member started = new Member(machine.spawn());
        started.application = application;
        started.node.sleeping = nanos -> {
            if (!scripted && depth < 3 && !onOtherThread && random.nextInt(10) == 0) {
                meanwhile(1);
            } else {
                machine.now += work == Work.START ? 1_000 * nanos : nanos;
            }
        };
        members.add(started);
        as(started, Work.START, () -> {
            try {
                note("start of version " + (versions.indexOf(application) + 1));
                started.agent = application.start();
            } catch (IllegalStateException e) {
                note("refused");
                started.node.die();
            }
        });
    }

    private void runJob(Member each, int task) {
        Work job = Work.values()[task];
        boolean beside = each.busy.contains(Work.values()[1 - task]);
        act(each, job, () -> {
            boolean active = each.active;
            if (active) {
                bits[task] = task == 0 && each.application.hasTable && depth == 0 && random.nextInt(6) == 0
                        ? PairLaws.LEARN
                        : random.nextLong() | (stormy ? 0 : 0x1c);
                // Once in a job: with no guard, the same fault in both runs would go unseen.
                upset = task == 0 ? stormy && bits[0] != PairLaws.LEARN && random.nextInt(20) == 0 : upset;
                judge.running(task);
            }
            Runnable run = () -> each.agent.run(each.application.tasks.get(task));
            if (beside) {
                onAnotherThread(run);
            } else {
                run.run();
            }
            if (active && !each.node.dead && !each.busy.contains(Work.WATCHDOG)) {
                judge.ran(task, isPaused(each, task));
            }
        });
    }

    /** In a standby, none of the calls may have any effect. */
    private void operate(Member each) {
        int task = random.nextInt(2);
        int choice = random.nextInt(stormy ? 90 : 1);
        boolean owner = each.active;
        if (each.busy.contains(Work.STANDBY) || each.busy.contains(Work.WATCHDOG)) {
            return;
        } else if (!owner && choice < 9 && stormy) {
            act(
                    each,
                    Work.OPERATOR,
                    () -> List.<Consumer<Task<?>>>of(each.agent::pause, each.agent::resume, each.agent::reset)
                            .get(choice % 3)
                            .accept(member.application.tasks.get(task)));
        } else if (owner && choice < 20 && isPaused(each, task)) {
            act(each, Work.OPERATOR, () -> pause(task, false));
        } else if (owner && !stormy && each.agent.healthyCores() < 2) {
            act(
                    each,
                    Work.OPERATOR,
                    () -> IntStream.of(each.application.cores()).forEach(each.agent::clearQuarantine));
        } else if (owner && choice > 86) {
            act(each, Work.OPERATOR, () -> pause(task, true));
        } else if (owner && choice > 83 && !each.busy.contains(Work.PLANNER) && !each.busy.contains(Work.FOLLOWER)) {
            act(each, Work.OPERATOR, () -> reset(task));
        } else if (choice == 83 && each.busy.isEmpty()) {
            act(each, Work.CLOSE, this::close);
        } else if (owner
                && choice == 82
                && each.agent.dispatcher().statuses().get(task).hasRun()) {
            note("lost thread");
            each.lost.add(Work.values()[task]);
            each.suspect = true;
        }
    }

    private void pause(int task, boolean paused) {
        note(paused ? "pause" : "resume");
        judge.twins.get(task).paused = isPaused(member, task);
        judge.changing(task);
        (paused ? (Consumer<Task<?>>) member.agent::pause : (Consumer<Task<?>>) member.agent::resume)
                .accept(member.application.tasks.get(task));
        if (!member.node.dead) {
            judge.changed(task, isPaused(member, task));
        }
    }

    private void reset(int task) {
        note("reset");
        resetOpen[task] = true;
        member.agent.reset(member.application.tasks.get(task));
        if (!member.node.dead) {
            resetOpen[task] = false;
            judge.twins.get(task).resetAsked = true;
        }
    }

    /** As the agent's background thread does it. */
    private void close() {
        note("close");
        Services services = member.agent.services();
        member.closing = true;
        services.beginClosing();
        services.showClosing();
        services.tryShutDown();
        for (int task = services.keepsWork(random.nextBoolean()) ? 0 : 2; task < 2; task++) {
            services.watchdog.failSafeAtClose(task);
            meanwhile(depth == 0 ? 8 : 0);
        }
        services.leavePair();
        member.node.die();
    }

    void step() {

        if (!stormy || judging || --stepsLeft > 0) {
            return;
        }
        stepsLeft = 1 + random.nextInt(stepsBetween);
        int choice = random.nextInt(troubled ? 8 : 6);
        boolean mayNest = depth < 2 && !onOtherThread;
        if (choice >= 6) {
            breakDirectory();
        } else if (choice < 3 || !mayNest) {
            note("kill in " + work);
            member.node.die();
        } else {
            holdUp(choice == 3 || !mayStallAlone());
        }
    }

    /** An operator's reset must fall clearly before or after a job; and a table's first write is lost if its job is undone. */
    private boolean mayStallAlone() {
        return work.compareTo(Work.WATCHDOG) <= 0
                && member.busy.size() == 1
                && (work != Work.PLANNER || bits[0] != PairLaws.LEARN);
    }

    private void holdUp(boolean wholly) {
        note((wholly ? "freeze in " : "stall in ") + work);
        Member held = member;
        boolean before = held.frozen;
        long start = machine.now;
        held.frozen |= wholly;
        held.suspect = true;
        meanwhile(1 + random.nextInt(12));
        held.frozen = before;
        judge.heldUpNanos += machine.now - start;
    }

    private void breakDirectory() {
        note("directory");
        judge.fragile = true;
        judge.everFragile = true;
        switch (random.nextInt(4)) {
            case 0 -> machine.removeDirectory();
            case 1 -> machine.removeState();
            default -> machine.cutShort(random.nextBoolean());
        }
    }

    private void killedByPeer(SimulatedMachine.Node victim) {
        note("fenced");
        if (members.stream().anyMatch(each -> each.node == victim && !each.suspect) && failure == null) {
            failure = new AssertionError("a sound process was killed");
        }
        victim.die();
    }

    void meanwhile(int count) {
        depth++;
        for (int round = 0; round < count && failure == null; round++) {
            round();
        }
        depth--;
    }

    private static boolean isPaused(Member each, int task) {
        return each.agent.dispatcher().statuses().get(task).condition.isPaused();
    }
}
