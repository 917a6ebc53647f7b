package dev.reprise.postmortem.internal.export;

import dev.reprise.Incident;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.text.Names;
import dev.reprise.postmortem.internal.format.Json;
import java.io.Writer;

/**
 * AdvantageScope's "CSV (List)": a timestamp in seconds, a key and a value on each line. Its reader splits at every comma,
 * knows no quoting, and parses each value as JSON, so no key or value may hold a comma. Runs follow one another in time.
 */
public final class AdvantageScopeExporter extends Exporter {
    private static final long BETWEEN_RUNS_NANOS = 1_000_000_000;

    private long offsetNanos;
    private long latestNanos = -BETWEEN_RUNS_NANOS;

    public AdvantageScopeExporter(Writer out) {
        super(out);
    }

    @Override
    public void runBegins(int number, RunHeader header) {
        if (latestNanos < 0) {
            line("Timestamp,Key,Value");
        }
        super.runBegins(number, header);
        offsetNanos = latestNanos + BETWEEN_RUNS_NANOS;
        value(0, "/Reprise/Run", String.valueOf(number));
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        String key = '/' + task.name().replaceAll("[,/\"\\p{Cc}]", "_") + '/';
        value(job.timeNanos, key + "Verdict", '"' + Names.of(job.verdict) + '"');
        value(
                job.timeNanos,
                key + "LatencyMicros",
                Numbers.micros(job.latencyNanos).toPlainString());
        signals(task, job).forEachEntry((name, value) -> {
            // A key has one type, so a number that JSON cannot hold is left out.
            if (!value.asText().matches("NaN|-?Infinity")) {
                value(job.timeNanos, key + "Signals/" + asKey(name), value.toString());
            }
        });
    }

    @Override
    void tell(Incident incident) {
        value(
                incident.time().toNanos(),
                "/Reprise/Incident",
                Json.MAPPER.getNodeFactory().textNode(incident.toString()).toString());
    }

    /** Each step of a path is a level of the tree: {@code modules/0/angle}. A map's key may be any text. */
    private static String asKey(String path) {
        return path.replaceAll("[,/\"\\p{Cc}]", "_")
                .replaceAll("\\[|\\.(?![^\\[]*])", "/")
                .replace("]", "");
    }

    private void value(long nanos, String key, String json) {
        latestNanos = Math.max(latestNanos, offsetNanos + nanos);
        // A spreadsheet drops the quotes, and a semicolon may be its delimiter.
        String safe = json.replace(",", "\\u002c").replace(";", "\\u003b");
        if (safe.matches("\"[ ]*[-=+@].*")) {
            safe = Numbers.format("\"\\u%04x", (int) safe.charAt(1)) + safe.substring(2);
        }
        line(seconds(offsetNanos + nanos).toPlainString() + ',' + key.replace(';', '_') + ',' + safe);
    }
}
