package dev.reprise.injection;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.trial.Judge;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.state.commissioning.Factories;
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
    Host host;
    RecoveryAgent agent;
    long wrongJobs;

    private ObjIntConsumer<L> inputs;
    private int job;

    Loop(Class<L> law, int cores, Consumer<Task.Builder<L>> settings) {
        Task.Builder<L> builder = Task.of("law", Factories.of(law)).period(Duration.ofMillis(10));
        settings.accept(builder);
        task = builder.sense(this::sense).actuate(this::actuate).build();
        rig = Rig.of(cores, agent -> agent.onIncident(incident -> story.add(incident.toString())), task);
        judge = new Judge<>(task.factory(), rig.law(0));
        restart(more -> {});
    }

    void restart(Consumer<RecoveryAgent.Builder> more) {
        inputs = rig.law(0).randomInputs(1);
        job = 0;
        judge.reset();
        host = rig.newAgent(more);
        agent = host.agent();
    }

    /** Flips a bit of every product on a core. */
    void fault(int core, long start, long nanos) {
        rig.processor()
                .strike(new Strike(
                        core,
                        FaultUnit.FLOAT_MULTIPLY,
                        new BitDefect(Effect.FLIPPED, 30, 1, 0),
                        start,
                        () -> nanos,
                        () -> Strike.FOR_EVER));
    }

    Verdict run() {
        Verdict verdict = agent.run(task);
        host.poll();
        return verdict;
    }

    /** Runs a job whose fault begins between its replicas. */
    Verdict runWithFaultBetweenReplicas(int core, long nanos) {
        agent.begin(task, rig.processor().now() + task.period().toNanos());
        fault(core, Strike.AT_NEXT_USE, nanos);
        Verdict verdict = agent.finish(task);
        host.poll();
        return verdict;
    }

    private void sense(L port) {
        judge.sense(port, host.tick(task), law -> inputs.accept(law, job++));
    }

    private void actuate(L port) {
        wrongJobs += judge.judge(port) ? 0 : 1;
    }
}
