package dev.reprise.postmortem.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Incident;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.format.JsonParts;
import java.io.Writer;
import java.time.Instant;
import java.util.Arrays;

/** JSON Lines: one object on each line, whose {@code type} is run, job, incident or loss. */
public final class JsonLinesExporter extends TextExporter {
    private static final int VERSION = 1;

    public JsonLinesExporter(Writer out) {
        super(out);
    }

    @Override
    public void runBegins(int number, RunHeader header) {
        super.runBegins(number, header);
        ObjectNode json = start("run")
                .put("version", VERSION)
                .put(
                        "wall_clock",
                        Instant.ofEpochMilli(header.wallClockMillis()).toString())
                .put("release", header.release())
                .put("jvm", header.jvm())
                .put("architecture", header.architecture())
                .put("test_period_ns", header.testPeriodNanos());
        Arrays.stream(header.cores()).forEach(json.putArray("cores")::add);
        header.tasks()
                .forEach(task -> json.withArray("tasks")
                        .addObject()
                        .put("name", task.name())
                        .put("law", task.lawClass())
                        .put("period_ns", task.periodNanos())
                        .put("deadline_ns", task.deadlineNanos())
                        .put("hang_timeout_ns", task.hangTimeoutNanos())
                        .put("reset_after", task.resetAfter())
                        .put("deliver_late", task.deliverLate())
                        .put("protection", Names.of(task.rules().protection()))
                        .put("placement", Names.of(task.placement()))
                        .put("guard", Names.of(task.rules().guard())));
        line(json);
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        ObjectNode json =
                start("job").put("task", task.name()).put("job", job.job).put("time_ns", job.timeNanos);
        json.put("verdict", Names.of(job.verdict))
                .put("latency_ns", job.latencyNanos)
                .put("late", job.late);
        if (job.abandoned) {
            json.putNull("cores");
        } else {
            json.putArray("cores").add(header().cores()[job.firstCore]).add(header().cores()[job.secondCore]);
        }
        json.set("inputs", job.inputsMissing ? null : values(task.inputsOf(job)));
        json.set("outputs", values(task.outputsOf(job)));
        if (!job.replayed.isEmpty()) {
            json.set("replayed", values(job.replayed));
        }
        line(job.state.isEmpty() ? json : json.set("state", values(job.state)));
    }

    @Override
    void tell(Incident incident) {
        line(JsonParts.incident(run, incident));
    }

    @Override
    public void loss(Loss kind, long records) {
        super.loss(kind, records);
        line(start("loss").put("kind", Names.of(kind)).put("records", records));
    }

    private ObjectNode start(String type) {
        return Json.object().put("type", type).put("run", run);
    }
}
