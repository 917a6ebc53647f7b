package dev.reprise.injection;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.Unit;
import dev.reprise.injection.internal.trial.Judge;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.agent.Agent;
import dev.reprise.internal.law.Factories;
import dev.reprise.internal.law.Stimuli;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** One task under the real agent on rewritten classes, with a judge at its actuator. */
final class Loop<L extends ControlLaw> {
    final Task<L> task;
    final Rig rig;
    final Judge<L> judge;
    final List<String> story = new ArrayList<>();
    Agent agent;
    long wrongJobs;

    private ObjIntConsumer<L> inputs;
    private int job;

    Loop(Class<L> law, int cores, Consumer<Task.Builder<L>> settings) {
        Task.Builder<L> builder = Task.of("law", Factories.of(law)).period(Duration.ofMillis(10));
        settings.accept(builder);
        task = builder.sense(port -> inputs.accept(port, job++))
                .actuate(this::actuate)
                .build();
        rig = Rig.of(cores, agent -> agent.onIncident(incident -> story.add(incident.toString())), task);
        judge = new Judge<>(task.factory(), rig.commission(0).mapping().callbacks());
        restart(more -> {});
    }

    void restart(Consumer<RecoveryAgent.Builder> more) {
        inputs = Stimuli.random(judge.layout(), 1);
        job = 0;
        judge.reset();
        agent = rig.newAgent(more);
    }

    /** Flips a bit of every product on a core. */
    void fault(int core, long start, long nanos) {
        rig.processor()
                .strike(new Strike(
                        core,
                        Unit.FLOAT_MULTIPLY,
                        new BitDefect(Effect.FLIPPED, 30, 1, 0),
                        start,
                        () -> nanos,
                        () -> Strike.FOR_EVER));
    }

    Verdict run() {
        Verdict verdict = agent.run(task);
        agent.services().poll();
        return verdict;
    }

    /** Runs a job whose fault begins between its replicas. */
    Verdict runWithFaultBetweenReplicas(int core, long nanos) {
        agent.begin(task, rig.processor().now() + task.period().toNanos());
        fault(core, Strike.AT_NEXT_USE, nanos);
        Verdict verdict = agent.finish(task);
        agent.services().poll();
        return verdict;
    }

    private void actuate(L port) {
        wrongJobs += judge.judge(port, agent.dispatcher().job(task)) ? 0 : 1;
    }
}
