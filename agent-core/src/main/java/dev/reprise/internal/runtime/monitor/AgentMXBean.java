package dev.reprise.internal.runtime.monitor;

import java.util.List;
import java.util.Map;

/** An agent's health, as open types. Each map is by task name or core number. */
public interface AgentMXBean {
    Map<String, Long> getDelivered();

    Map<String, Long> getRecovered();

    Map<String, Long> getFailSafes();

    /** For each task, by every cause. */
    Map<String, Map<String, Long>> getFailSafesByCause();

    Map<String, Long> getLate();

    Map<String, Long> getSkipped();

    Map<String, Long> getOverruns();

    Map<String, Long> getFallbacks();

    Map<String, Long> getBadRuns();

    Map<String, Integer> getLanes();

    Map<String, Integer> getLanesWanted();

    /** For each task, since the agent started: p50, p90, p99 and p99.9. */
    Map<String, Map<String, Long>> getLatencyNanos();

    Map<String, Long> getWorstLatencyNanos();

    Map<String, Boolean> getPaused();

    Map<String, String> getCoverage();

    Map<Integer, String> getCoreStates();

    /** For each core, the six mean times, by their keys in the configuration. */
    Map<Integer, Map<String, Long>> getEstimatesNanos();

    /** By the name of each of the agent's own threads. */
    Map<String, Boolean> getThreadsAlive();

    Map<String, Long> getThreadsSilenceNanos();

    Map<String, Long> getThreadsErrors();

    boolean isDegraded();

    /** This process's part in a standby pair. */
    String getRole();

    long getTakeovers();

    /** By the id of each process of the pair: its version, role, standing and shadow's counts. */
    Map<Long, Map<String, String>> getProcesses();

    /** By process, a line for each path: what would become of it if that one took over. */
    Map<Long, List<String>> getChanges();

    /** By process, and by task and output: jobs, typical, greatest and job. */
    Map<Long, Map<String, Map<String, Double>>> getShadowDifferences();

    long getJournalLoss();

    void clearQuarantine(int core);
}
