package dev.reprise.postmortem.internal.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Incident;
import dev.reprise.internal.base.text.Names;
import org.jspecify.annotations.Nullable;

/** The parts of JSON that replay, report and export have in common. */
public final class JsonParts {
    private JsonParts() {}

    public static ObjectNode incident(int run, Incident incident) {
        return Json.object()
                .put("type", "incident")
                .put("run", run)
                .put("kind", Names.of(incident.kind()))
                .put("task", incident.task().orElse(null))
                .put("job", numberOrNull(incident.job().orElse(-1)))
                .put("last_job", numberOrNull(incident.lastJob().orElse(-1)))
                .put("time_ns", incident.time().toNanos())
                .put("core", numberOrNull(incident.core().orElse(-1)))
                .put("core_state", incident.coreState().map(Names::of).orElse(null))
                .put("cause", incident.cause().map(Names::of).orElse(null))
                .put("description", incident.description());
    }

    /** A damaged record cannot be read. A lost one was never written, or made way for newer ones. */
    public static ObjectNode losses(long damaged, long lost) {
        return Json.object().put("damaged_records", damaged).put("lost_records", lost);
    }

    public static @Nullable String nameOrNull(String name) {
        return name.isEmpty() ? null : name;
    }

    public static @Nullable Long numberOrNull(long number) {
        return number < 0 ? null : number;
    }
}
