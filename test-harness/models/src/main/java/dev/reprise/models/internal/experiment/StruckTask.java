package dev.reprise.models.internal.experiment;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Incident;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.trial.Judge;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.host.Host;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A task without state, on a rig whose first task it is. Each job gets random inputs, and is timed and judged. */
final class StruckTask<L extends ControlLaw> {
    final Task<L> task;

    private final VirtualProcessor processor;
    private final Judge<L> judge;
    private ObjIntConsumer<L> inputs = (law, row) -> {};
    private @Nullable Host host;
    private int row;
    private long verdictAt;
    private boolean wrong;
    private String story = "";

    /**
     * One job.
     *
     * @param nanos from its start to its verdict
     * @param story what the agent said of its recovery
     */
    record Job(Verdict verdict, long nanos, boolean wrong, String story) {}

    StruckTask(Task.Builder<L> settings, VirtualProcessor processor) {
        this.processor = processor;
        task = settings.sense(this::sense)
                .actuate(this::actuate)
                .failSafe((law, failure) -> verdictAt = processor.now())
                .build();
        judge = new Judge<>(task.factory());
    }

    /** A new agent, which the caller closes. */
    Host start(Rig rig, long seed) {
        inputs = rig.law(0).randomInputs(seed);
        row = 0;
        host = rig.newAgent(agent -> agent.onIncident(this::heard));
        return host;
    }

    /** Runs a job now. */
    Job run() {
        Host running = requireNonNull(host);
        long release = processor.now();
        wrong = false;
        story = "";
        Verdict verdict = running.agent().run(task, release + task.deadline().toNanos());
        processor.suspend();
        running.poll();
        processor.resume();
        return new Job(verdict, verdictAt - release, wrong, story);
    }

    private void sense(L law) {
        judge.sense(law, requireNonNull(host).tick(task), port -> inputs.accept(port, row++));
    }

    private void actuate(L law) {
        verdictAt = processor.now();
        processor.suspend();
        wrong = !judge.judge(law);
        processor.resume();
    }

    private void heard(Incident incident) {
        if (incident.kind() == Incident.Kind.RECOVERED || incident.kind() == Incident.Kind.FAIL_SAFE) {
            story = incident.description();
        }
    }
}
