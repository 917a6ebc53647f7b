package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.internal.standby.PairOperator;
import java.io.IOException;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** A history in which each process is of one of two versions, and an operator promotes and reverts. */
final class VersionHistory extends PairHistory {
    private final SimulatedMachine.Node operator = machine.spawn();
    private long stepsToDeath;

    VersionHistory(
            long seed, List<PairApplication> versions, ExecutorService otherThread, Map<String, Integer> happened) {
        super(seed, versions, otherThread, happened);
        // The active process makes its files again after a candidate has died in the middle of making its own.
        machine.onUnlink = () -> {
            judge.fragile |= member.active && stormy;
            judge.everFragile |= judge.fragile;
        };
    }

    /** Promotes a candidate and takes the change back, with one death: at a step from the request on, in whichever process makes that. False if both were over before it. */
    boolean runChange(long deathAt) {
        versions.forEach(each -> each.history = this);
        stormy = false;
        scripted = true;
        versions.forEach(version -> {
            start(version);
            meanwhile(12);
        });
        stepsToDeath = deathAt + 1;
        for (int turn = 0; turn < 2; turn++) {
            Member next = members.get(members.size() - 1 - turn % members.size());
            ask(turn == 0);
            for (int round = 0;
                    round < 20 && (!next.active || !members.stream().allMatch(this::hasSettled)) && stepsToDeath > 0;
                    round++) {
                meanwhile(1);
            }
            TaskTwin.check(
                    next.active || stepsToDeath <= 0 || failure != null, "the change was not made, after %s", story);
        }
        boolean died = stepsToDeath <= 0;
        stepsToDeath = 0;
        scripted = false;
        calm();
        return died;
    }

    private boolean hasSettled(Member each) {
        return each.agent.health().processes().stream()
                .anyMatch(process -> process.pid() == each.node.identity >>> 32
                        && (each.active || process.previous() || process.takenBack()));
    }

    @Override
    void operateFromOutside() {
        members.stream()
                .filter(each -> each.agent != null && !each.frozen && each.busy.isEmpty() && !each.active)
                .forEach(each -> each.candidate |= each.agent.services().role() == Health.Role.CANDIDATE);
        if (!scripted
                && random.nextInt(stormy ? 5 : 40) == 0
                && (stormy || members.stream().noneMatch(each -> each.active))) {
            ask(!stormy || random.nextBoolean());
        }
    }

    /** A candidate ends no process that is stuck, and starts no pair of its own. */
    @Override
    void supervise(int calmRounds) {
        boolean lost = judge.everFragile && members.stream().noneMatch(each -> each.active);
        members.stream()
                .filter(each -> calmRounds % 200 == 0 && (!each.lost.isEmpty() || (each.candidate && lost)))
                .forEach(each -> each.node.die());
    }

    @Override
    long disturb(int task) {
        if (work == Work.STANDBY || work == Work.START) {
            note("shadow");
            return 0;
        }
        return super.disturb(task);
    }

    @Override
    void stoodDown() {
        note("stood down");
        member.asked = false;
        callback(() -> judge.stoodDown(member.node));
        member.active = false;
    }

    @Override
    void heard(Incident incident) {
        super.heard(incident);
        if (!member.node.dead
                && incident.description().contains("was changed to")
                && member.candidate
                && !member.asked) {
            failure = new AssertionError("a candidate has taken over unasked");
        }
        Stream.of("was changed to", "was taken back", "law had failed")
                .filter(incident.description()::contains)
                .forEach(this::note);
    }

    @Override
    void step() {
        if (!judging && stepsToDeath > 0 && --stepsToDeath == 0) {
            note("kill in " + work);
            member.node.die();
        }
        super.step();
    }

    private void ask(boolean promote) {
        SimulatedMachine.Node before = machine.current;
        machine.current = null;
        try {
            long asked = new PairOperator(operator, operator).ask(promote).process();
            note(promote ? "promote" : "revert");
            members.forEach(each -> each.asked |= each.node.identity == asked);
        } catch (IOException | PairOperator.Refused e) {
            note("nobody to ask");
        }
        machine.current = before;
    }
}
