package dev.reprise.postmortem.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Incident;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.postmortem.internal.format.Json;
import java.io.Writer;

/**
 * The Trace Event Format, in JSON, with times in microseconds. A run is a process and a task a thread, since slices on one
 * thread must not overlap, and jobs of several tasks do. Signals are counters, and incidents are instants.
 */
public final class PerfettoExporter extends TextExporter {
    private boolean any;

    public PerfettoExporter(Writer out) {
        super(out);
    }

    @Override
    public void runBegins(int number, RunHeader header) {
        super.runBegins(number, header);
        name("process_name", 0, "run " + number);
        for (int task = 0; task < header.tasks().size(); task++) {
            name("thread_name", task + 1, header.tasks().get(task).name());
        }
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        ObjectNode slice =
                event("X", Names.of(job.verdict), index + 1, job.timeNanos).put("dur", (double) job.latencyNanos / 1e3);
        ObjectNode details = slice.putObject("args").put("job", job.job);
        if (!job.abandoned) {
            details.put("core_1", header().cores()[job.firstCore]).put("core_2", header().cores()[job.secondCore]);
        }
        emit(slice);
        ObjectNode counters = event("C", task.name(), index + 1, job.timeNanos);
        ObjectNode numbers = counters.putObject("args");
        signals(task, job).forEachEntry((name, value) -> {
            if (!value.isTextual()) {
                numbers.put(name, value.asDouble());
            }
        });
        if (!numbers.isEmpty()) {
            emit(counters);
        }
    }

    @Override
    void tell(Incident incident) {
        ObjectNode instant = event(
                        "i", Names.of(incident.kind()), 0, incident.time().toNanos())
                .put("s", "p");
        instant.putObject("args").put("description", incident.toString());
        emit(instant);
    }

    @Override
    public void finish() {
        line((any ? "" : "{\"traceEvents\":[") + "],\"displayTimeUnit\":\"ns\"}");
    }

    private void name(String what, int thread, String name) {
        ObjectNode metadata = event("M", what, thread, 0);
        metadata.putObject("args").put("name", name);
        emit(metadata);
    }

    /** Perfetto takes thread numbers to be unique across processes. */
    private ObjectNode event(String phase, String name, int thread, long nanos) {
        int process = run % 100_000 * 10_000;
        return Json.object()
                .put("ph", phase)
                .put("name", name)
                .put("cat", "reprise")
                .put("pid", process)
                .put("tid", process + thread)
                .put("ts", (double) nanos / 1e3);
    }

    private void emit(ObjectNode event) {
        line((any ? "," : "{\"traceEvents\":[") + event);
        any = true;
    }
}
