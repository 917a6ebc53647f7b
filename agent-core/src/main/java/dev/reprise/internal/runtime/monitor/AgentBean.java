package dev.reprise.internal.runtime.monitor;

import dev.reprise.Health;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;

/** Registers in this JVM's own MBean server, which opens no port unless the JVM is told to. */
public final class AgentBean implements AgentMXBean {
    private static final Log LOG = Log.of(AgentBean.class);

    private final RecoveryAgent agent;

    private AgentBean(RecoveryAgent agent) {
        this.agent = agent;
    }

    /**
     * Registers an agent, and returns what unregisters it.
     *
     * @throws IllegalStateException if the name is taken
     */
    public static Runnable register(RecoveryAgent agent, String name) {
        try {
            ObjectName id = new ObjectName("dev.reprise:type=RecoveryAgent,name="
                    + (name.matches("[\\w .-]+") ? name : ObjectName.quote(name)));
            ManagementFactory.getPlatformMBeanServer().registerMBean(new AgentBean(agent), id);
            return () -> unregister(id);
        } catch (JMException e) {
            throw new IllegalStateException(
                    e instanceof InstanceAlreadyExistsException
                            ? "another agent has the JMX name " + name + "; give this one another"
                            : e.toString(),
                    e);
        }
    }

    private static void unregister(ObjectName id) {
        try {
            ManagementFactory.getPlatformMBeanServer().unregisterMBean(id);
        } catch (JMException e) {
            LOG.debug("{} was unregistered already", id, e);
        }
    }

    @Override
    public Map<String, Long> getDelivered() {
        return byTask(Health.TaskHealth::delivered);
    }

    @Override
    public Map<String, Long> getRecovered() {
        return byTask(Health.TaskHealth::recovered);
    }

    @Override
    public Map<String, Long> getFailSafes() {
        return byTask(Health.TaskHealth::failSafes);
    }

    @Override
    public Map<String, Map<String, Long>> getFailSafesByCause() {
        return byTask(task -> task.failSafesByCause().entrySet().stream()
                .collect(Collectors.toMap(count -> Names.of(count.getKey()), Map.Entry::getValue)));
    }

    @Override
    public Map<String, Long> getLate() {
        return byTask(Health.TaskHealth::late);
    }

    @Override
    public Map<String, Long> getSkipped() {
        return byTask(Health.TaskHealth::skipped);
    }

    @Override
    public Map<String, Long> getOverruns() {
        return byTask(Health.TaskHealth::overruns);
    }

    @Override
    public Map<String, Long> getFallbacks() {
        return byTask(Health.TaskHealth::fallbacks);
    }

    @Override
    public Map<String, Long> getBadRuns() {
        return byTask(Health.TaskHealth::badRuns);
    }

    @Override
    public Map<String, Integer> getLanes() {
        return byTask(Health.TaskHealth::lanes);
    }

    @Override
    public Map<String, Integer> getLanesWanted() {
        return byTask(Health.TaskHealth::lanesWanted);
    }

    @Override
    public Map<String, Map<String, Long>> getLatencyNanos() {
        return byTask(task -> Stream.of("50", "90", "99", "99.9")
                .collect(Collectors.toMap(
                        percent -> "p" + percent,
                        percent -> task.latencies()
                                .percentile(Double.parseDouble(percent))
                                .toNanos())));
    }

    @Override
    public Map<String, Long> getWorstLatencyNanos() {
        return byTask(task -> task.worstLatency().toNanos());
    }

    @Override
    public Map<String, Boolean> getPaused() {
        return byTask(Health.TaskHealth::paused);
    }

    @Override
    public Map<String, String> getCoverage() {
        return byTask(Health.TaskHealth::coverage);
    }

    @Override
    public Map<Integer, String> getCoreStates() {
        return agent.health().cores().stream()
                .collect(Collectors.toMap(Health.CoreHealth::core, core -> Names.of(core.state())));
    }

    @Override
    public Map<Integer, Map<String, Long>> getEstimatesNanos() {
        return agent.health().cores().stream()
                .collect(Collectors.toMap(
                        Health.CoreHealth::core,
                        core -> Stream.of(Rate.values())
                                .collect(Collectors.toMap(
                                        Rate::key,
                                        rate -> Prior.meansOf(core.estimates())
                                                .get(rate.ordinal())
                                                .toNanos()))));
    }

    @Override
    public Map<String, Boolean> getThreadsAlive() {
        return byThread(Health.ThreadHealth::alive);
    }

    @Override
    public Map<String, Long> getThreadsSilenceNanos() {
        return byThread(thread -> thread.silence().toNanos());
    }

    @Override
    public Map<String, Long> getThreadsErrors() {
        return byThread(Health.ThreadHealth::errors);
    }

    @Override
    public boolean isDegraded() {
        return agent.health().degraded();
    }

    @Override
    public String getRole() {
        return Names.of(agent.health().role());
    }

    @Override
    public long getTakeovers() {
        return agent.health().takeovers();
    }

    @Override
    public Map<Long, Map<String, String>> getProcesses() {
        return byProcess(process -> Map.of(
                "version",
                process.version(),
                "role",
                Names.of(process.role()),
                "previous",
                String.valueOf(process.previous()),
                "takenBack",
                String.valueOf(process.takenBack()),
                "shadowJobs",
                String.valueOf(process.shadowJobs()),
                "shadowFailures",
                String.valueOf(process.shadowFailures())));
    }

    @Override
    public Map<Long, List<String>> getChanges() {
        return byProcess(
                process -> process.changes().stream().map(Object::toString).toList());
    }

    @Override
    public Map<Long, Map<String, Map<String, Double>>> getShadowDifferences() {
        return byProcess(process -> process.differences().stream()
                .collect(Collectors.toMap(
                        each -> each.task() + ": " + each.output(),
                        each -> Map.of(
                                "jobs",
                                (double) each.jobs(),
                                "typical",
                                each.typical(),
                                "greatest",
                                each.greatest(),
                                "job",
                                (double) each.job()))));
    }

    @Override
    public long getJournalLoss() {
        return agent.health().journalLoss();
    }

    @Override
    public void clearQuarantine(int core) {
        if (Set.of(Health.Role.STANDBY, Health.Role.CANDIDATE)
                .contains(agent.health().role())) {
            throw new IllegalStateException("this process stands by; clear the core in the active one");
        }
        agent.clearQuarantine(core);
    }

    private <T> Map<Long, T> byProcess(Function<Health.ProcessHealth, T> figure) {
        return agent.health().processes().stream().collect(Collectors.toMap(Health.ProcessHealth::pid, figure));
    }

    private <T> Map<String, T> byThread(Function<Health.ThreadHealth, T> figure) {
        return agent.health().threads().stream().collect(Collectors.toMap(Health.ThreadHealth::name, figure));
    }

    private <T> Map<String, T> byTask(Function<Health.TaskHealth, T> figure) {
        return agent.health().tasks().stream().collect(Collectors.toMap(Health.TaskHealth::name, figure));
    }
}
