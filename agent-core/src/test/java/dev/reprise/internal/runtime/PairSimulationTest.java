package dev.reprise.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Kills, freezes and restarts the processes of a pair at any step, in the manner of TigerBeetle's simulator. */
class PairSimulationTest {
    private static final int HISTORIES = Integer.getInteger("reprise.histories", 2_000);
    private static final long FIRST = Long.getLong("reprise.seed", 0);

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void everyHistoryGivesAnUnbrokenTwinsOutputsFromOneWriter() {
        PairApplication plain = new PairApplication(false);
        PairApplication withTable = new PairApplication(true);
        Map<String, Integer> happened = new TreeMap<>();
        ExecutorService otherThread = Executors.newSingleThreadExecutor();
        try {
            for (long seed = FIRST; seed < FIRST + HISTORIES; seed++) {
                try {
                    new PairHistory(seed, seed % 16 == 0 ? withTable : plain, otherThread, happened).run();
                } catch (AssertionError e) {
                    throw new AssertionError("-Dreprise.histories=1 -Dreprise.seed=" + seed + ": " + e.getMessage(), e);
                }
            }
        } finally {
            otherThread.shutdown();
        }
        System.out.println(HISTORIES + " histories: " + happened);
        if (HISTORIES >= 1_000) {
            assertThat(happened)
                    .containsKeys(
                            "TAKEOVER",
                            "RECOVERED",
                            "fenced",
                            "second thread",
                            "directory",
                            "lost thread",
                            "fail-safe HANG",
                            "fail-safe OVERDUE",
                            "fail-safe CLOSED",
                            "kill in PLANNER",
                            "kill in OPERATOR",
                            "kill in START",
                            "kill in CLOSE",
                            "freeze in STANDBY",
                            "stall in FOLLOWER");
        }
    }
}
