package dev.reprise.internal.monitor;

import java.util.Map;

/** An agent's health, as open types. Each map is by task name or core number. */
public interface AgentMXBean {
    Map<String, Long> getDelivered();

    Map<String, Long> getRecovered();

    Map<String, Long> getFailSafes();

    Map<String, Long> getLate();

    Map<String, Long> getFallbacks();

    Map<String, Long> getBadRuns();

    Map<String, Long> getWorstLatencyNanos();

    Map<Integer, String> getCoreStates();

    /** For each core, the six mean times, by their keys in the configuration. */
    Map<Integer, Map<String, Long>> getEstimatesNanos();

    /** By the name of each of the agent's own threads. */
    Map<String, Boolean> getThreadsAlive();

    boolean isDegraded();

    /** This process's part in a standby pair. */
    String getRole();

    long getJournalLoss();

    void clearQuarantine(int core);
}
