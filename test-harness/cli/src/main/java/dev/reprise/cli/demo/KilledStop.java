package dev.reprise.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.live.BrakePair;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** The stop in which the law runs in a standby pair of JVMs, and the active one is killed. */
record KilledStop(Stop stop, long jobs, boolean wrong, long failSafes, long lostOutputs, long gapNanos) {
    private static final long KILL_NANOS = 250_000_000;

    static KilledStop drive(Console console) throws IOException {
        console.line("\nA standby pair: the active JVM is killed");
        Stop stop = new Stop(List.of());
        Brake signals = new Brake();
        try (BrakePair pair = new BrakePair()) {
            pair.add();
            pair.add();
            long start = System.nanoTime();
            for (boolean killed = false; !stop.over(); LockSupport.parkNanos(500_000)) {
                long nanos = System.nanoTime() - start;
                stop.sense(signals, nanos);
                pair.exchange(signals);
                stop.vehicle.actuate(signals);
                if (!killed && nanos >= KILL_NANOS) {
                    killed = true;
                    pair.killActive();
                }
            }
            console.line(Numbers.format("  %6.3f s  fault  SIGKILL", KILL_NANOS / 1e9));
            pair.incidents().forEach(incident -> console.line("            agent  " + incident));
            console.line("  The outputs paused for " + Durations.format((double) pair.longestGapNanos())
                    + ". Lost outputs: " + pair.lostOutputs() + '.');
            return new KilledStop(
                    stop,
                    pair.jobs(),
                    pair.gaveWrongOutput(),
                    pair.failSafes(),
                    pair.lostOutputs(),
                    pair.longestGapNanos());
        }
    }

    ObjectNode json() {
        return Json.object()
                .put("jobs", jobs)
                .put("wrong_outputs", wrongOutputs())
                .put("fail_safes", failSafes)
                .put("lost_outputs", lostOutputs)
                .put("gap_us", gapNanos / 1_000)
                .put("distance_m", stop.vehicle.metres());
    }

    /** Nothing is judged after the first. */
    long wrongOutputs() {
        return wrong ? 1 : 0;
    }
}
