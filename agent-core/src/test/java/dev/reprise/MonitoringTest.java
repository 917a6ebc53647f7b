package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.base.concurrent.WordRing;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.monitor.AgentMXBean;
import dev.reprise.internal.runtime.monitor.Notifier;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import javax.management.JMX;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class MonitoringTest {
    @Test
    void theBeanAndTheListenersShowWhatHappenedAndTheBeanClearsAQuarantine() throws Exception {
        Stage stage = new Stage(2);
        double[] input = {1};
        Task<Adder> task = Adder.task(stage)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> law.input = input[0])
                .build();
        try (RecoveryAgent agent = stage.builder(task).jmx("rig 1").start()) {
            AgentMXBean bean = JMX.newMXBeanProxy(
                    ManagementFactory.getPlatformMBeanServer(),
                    new ObjectName("dev.reprise:type=RecoveryAgent,name=rig 1"),
                    AgentMXBean.class);
            IntStream.range(0, 3).forEach(job -> agent.run(task));
            stage.fault(0, Stage.STEP_NANOS / 2, Long.MAX_VALUE / 4);
            agent.run(task);
            agent.idle(stage.now + 10_000_000);
            input[0] = 11;
            agent.run(task, stage.now - 1);
            agent.run(task);
            assertThat(List.of(bean.getDelivered(), bean.getRecovered(), bean.getFailSafes(), bean.getLate()))
                    .map(counts -> counts.get("adder"))
                    .containsExactly(3L, 1L, 2L, 1L);
            assertThat(bean.getFailSafesByCause().get("adder"))
                    .containsEntry("sensor", 2L)
                    .containsEntry("hang", 0L);
            assertThat(bean.getLatencyNanos().get("adder").get("p50"))
                    .isBetween(2 * Stage.STEP_NANOS, 3 * Stage.STEP_NANOS);
            assertThat(bean.getLatencyNanos().get("adder"))
                    .containsEntry("p99.9", bean.getWorstLatencyNanos().get("adder"));
            assertThat(bean.getThreadsAlive()).containsEntry("reprise-watchdog", true);
            assertThat(bean.getThreadsErrors()).containsEntry("reprise-watchdog", 0L);
            assertThat(bean.getThreadsSilenceNanos().get("reprise-watchdog")).isNotNegative();
            assertThat(bean.getWorstLatencyNanos().get("adder")).isGreaterThan(4 * Stage.STEP_NANOS);
            assertThat(bean.getCoreStates()).isEqualTo(Map.of(0, "quarantined", 1, "healthy"));
            assertThat(bean.getEstimatesNanos().get(1)).containsEntry("transient-active", 20_000L);
            assertThat(List.of(bean.isDegraded(), bean.getJournalLoss())).containsExactly(false, 0L);
            bean.clearQuarantine(0);
            agent.run(task);
            assertThat(bean.getCoreStates()).containsEntry(0, "healthy");
        }
        assertThat(stage.incidents.stream().flatMap(incident -> incident.coreState().stream()))
                .containsExactly(Health.CoreState.SUSPECT, Health.CoreState.QUARANTINED, Health.CoreState.HEALTHY);
        assertThat(stage.incidents)
                .filteredOn(incident -> incident.kind() == Incident.Kind.DOUBT)
                .singleElement()
                .extracting(Incident::job, Incident::lastJob)
                .containsExactly(OptionalLong.of(0), OptionalLong.of(2));
    }

    @Test
    void aRecordThatAFaultyCoreHasGarbledDoesNotKeepTheNextFromTheListeners() {
        Stage stage = new Stage(1);
        RunHeader run = new RunHeader("", Policy.LATEST, 0, "", "", new int[] {0}, null, 0, 0, List.of());
        WordRing ring = new WordRing(64);
        Notifier notifier = new Notifier(run, List.of(ring), List.of(), null, null, List.of(stage.incidents::add));
        for (int core : new int[] {5, 0}) {
            ring.offer(new long[] {RecordType.CORE.about(core), 0, 1, 0, 0}, 5);
        }
        notifier.poll(false);
        assertThat(stage.incidents).singleElement().asString().startsWith("core 0 goes to diagnosis");
    }

    @Test
    void aCrossCoreTaskHasOneLaneWhileOnlyOneCoreIsLeft() throws Exception {
        Stage stage = new Stage(2);
        Task<Adder> task = Adder.task(stage)
                .placement(Placement.CROSS_CORE)
                .hangTimeout(Duration.ofMinutes(1))
                .build();
        try (RecoveryAgent agent = stage.builder(task).jmx("lanes").start()) {
            AgentMXBean bean = JMX.newMXBeanProxy(
                    ManagementFactory.getPlatformMBeanServer(),
                    new ObjectName("dev.reprise:type=RecoveryAgent,name=lanes"),
                    AgentMXBean.class);
            assertThat(bean.getLanes()).containsEntry("adder", 2);
            stage.unreachable.set(1);
            agent.run(task);
            assertThat(bean.getLanes()).containsEntry("adder", 1);
            assertThat(bean.getLanesWanted()).containsEntry("adder", 2);
            assertThat(bean.isDegraded()).isTrue();
            agent.pause(task);
            assertThat(bean.getPaused()).containsEntry("adder", true);
        }
    }

    @Test
    void aPlanThatPutsBothReplicasOnOneCoreLeavesOneLane() {
        Stage stage = new Stage(2);
        Task<Adder> task = Adder.task(stage).placement(Placement.CROSS_CORE).build();
        Agent agent = stage.agent(task);
        Host.of(agent)
                .assignment(task, 0, 0b10, Placement.CROSS_CORE, true, null)
                .run();
        assertThat(agent.health().task("adder").lanes()).isEqualTo(2);
        Host.of(agent)
                .assignment(task, 0, 0, Placement.CROSS_CORE, true, "on one core")
                .run();
        assertThat(agent.health().task("adder").lanes()).isEqualTo(1);
    }

    @Test
    void theWatchdogsFailSafeIsCountedByItsCauseAndHasNoLatency() {
        Stage stage = new Stage(1);
        Task<Adder> task = Adder.task(stage).build();
        Agent agent = stage.agent(task);
        agent.run(task);
        agent.begin(task, stage.now + Stage.PERIOD.toNanos());
        IntStream.range(0, 2)
                .forEach(tick -> agent.services().watch(task.hangTimeout().toNanos()));
        assertThat(agent.finish(task)).isEqualTo(Verdict.FAIL_SAFE);
        Health.TaskHealth counts = agent.health().task("adder");
        assertThat(counts.failSafesByCause()).containsEntry(Failure.Cause.HANG, 1L);
        assertThat(List.of(counts.failSafes(), counts.latencies().count())).containsExactly(1L, 1L);
    }
}
