package dev.reprise.internal.runtime;

import dev.reprise.Task;
import dev.reprise.internal.job.Deployment;
import dev.reprise.internal.journal.LinkHeader;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.replica.Mapping;
import java.util.ArrayList;
import java.util.List;

/** Describes an agent and its tasks, for its journal and for a standby. */
final class Headers {
    private Headers() {}

    static RunHeader of(AgentBuilder settings, Preparation preparation, int[] cores) {
        List<TaskHeader> tasks = new ArrayList<>();
        List<Deployment> deployments = preparation.deployments(settings);
        for (Task<?> task : settings.tasks) {
            tasks.add(of(settings, task, preparation.commissions().get(tasks.size()), deployments.get(tasks.size())));
        }
        return new RunHeader(
                RunHeader.THIS_RELEASE,
                Policy.LATEST,
                System.currentTimeMillis(),
                RunHeader.thisJvm(),
                RunHeader.thisArchitecture(),
                cores,
                settings.prior(),
                settings.diagnosisNanos,
                settings.testPeriodNanos,
                tasks);
    }

    private static TaskHeader of(
            AgentBuilder settings, Task<?> task, CommissionedLaw commission, Deployment deployment) {
        Mapping mapping = commission.mapping();
        return new TaskHeader(
                task.name(),
                commission.lawClass(),
                commission.codeHash(),
                task.period().toNanos(),
                task.deadline().toNanos(),
                task.hangTimeout().toNanos(),
                task.resetAfter(),
                task.deliverLate(),
                deployment.placement(),
                Rules.of(task, mapping.steps(), settings.setupNanos),
                mapping.inputs().signals(),
                mapping.inputs().ranges(),
                mapping.outputs().signals(),
                0,
                commission.facts().initial().toArray(),
                StateHeader.of(commission, task.stateLimit()),
                LinkHeader.allOf(task, settings.tasks));
    }
}
