package dev.reprise.postmortem.internal.export;

import dev.reprise.Incident;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.postmortem.internal.format.Json;
import java.io.Writer;

/**
 * AdvantageScope's "CSV (List)": a timestamp in seconds, a key and a value on each line. Its reader splits at every comma,
 * knows no quoting, and parses each value as JSON, so no key or value may hold a comma. Runs follow one another in time.
 */
public final class AdvantageScopeExporter extends TextExporter {
    private final Timeline timeline = new Timeline();

    public AdvantageScopeExporter(Writer out) {
        super(out);
    }

    @Override
    public void runBegins(int number, RunHeader header) {
        if (timeline.latestNanos() < 0) {
            line("Timestamp,Key,Value");
        }
        super.runBegins(number, header);
        value(timeline.nextRun(header.wallClockMillis()), TreeKeys.RUN, String.valueOf(number));
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        String key = TreeKeys.ofTask(task.name());
        value(job.timeNanos, key + "Verdict", '"' + Names.of(job.verdict) + '"');
        value(
                job.timeNanos,
                key + "LatencyMicros",
                Numbers.micros(job.latencyNanos).toPlainString());
        signals(task, job).forEachEntry((name, value) -> {
            // A key has one type, so a number that JSON cannot hold is left out.
            if (!value.asText().matches("NaN|-?Infinity")) {
                value(job.timeNanos, key + "Signals/" + TreeKeys.ofSignal(name), value.toString());
            }
        });
    }

    @Override
    void tell(Incident incident) {
        value(
                incident.time().toNanos(),
                TreeKeys.INCIDENT,
                Json.MAPPER.getNodeFactory().textNode(incident.toString()).toString());
    }

    private void value(long nanos, String key, String json) {

        // A spreadsheet drops the quotes, and a semicolon may be its delimiter.
        String safe = json.replace(",", "\\u002c").replace(";", "\\u003b");
        if (safe.matches("\"[ ]*[-=+@].*")) {
            safe = Numbers.format("\"\\u%04x", (int) safe.charAt(1)) + safe.substring(2);
        }
        line(seconds(timeline.place(nanos)).toPlainString() + ',' + key.replace(';', '_') + ',' + safe);
    }
}
