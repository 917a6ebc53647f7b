package dev.reprise.postmortem.internal.export;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Incident;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import dev.reprise.postmortem.internal.format.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams a journal's jobs and incidents into another tool's format. */
public abstract class Exporter implements JournalVisitor {
    public long jobs;
    public long damagedRecords;
    public long lostRecords;
    int run;

    private @Nullable RunHeader header;

    Exporter() {}

    abstract void job(TaskHeader task, int index, JobRecord job);

    /** An incident, a change of a core, a doubt, a retired test or a warning. */
    void tell(Incident incident) {}

    public void finish() {}

    @Override
    public void runBegins(int number, RunHeader runHeader) {
        run = number;
        header = runHeader;
    }

    @Override
    public final void job(int task, JobRecord job) {
        jobs++;
        job(header().tasks().get(task), task, job);
    }

    @Override
    public final void incident(IncidentRecord incident) {
        tell(new Narrator(header()).tell(incident));
    }

    @Override
    public final void core(CoreRecord change) {
        tell(new Narrator(header()).tell(change));
    }

    @Override
    public final void doubt(DoubtRecord doubt) {
        tell(new Narrator(header()).tell(doubt));
    }

    @Override
    public final void retired(RetiredRecord test) {
        tell(new Narrator(header()).tell(test));
    }

    @Override
    public void notice(NoticeRecord notice) {
        tell(new Narrator(header()).tell(notice));
    }

    @Override
    public void loss(Loss kind, long records) {
        damagedRecords += kind == Loss.DAMAGED ? records : 0;
        lostRecords += kind == Loss.DAMAGED ? 0 : records;
    }

    final RunHeader header() {
        return requireNonNull(header);
    }

    /** The signals by name: numbers, booleans, and text for an enum, a string or a number that JSON cannot hold. */
    static ObjectNode values(List<Part> parts) {
        ObjectNode values = Json.object();
        for (Part part : parts) {
            Kind kind = part.signal().kind();
            if (kind == Kind.BOOLEAN) {
                values.put(part.name(), part.word() != 0);
            } else if (kind.bits() == 0 || !Double.isFinite(kind.number(part.word()))) {
                values.put(part.name(), part.format());
            } else if (kind.isFloating()) {
                values.put(
                        part.name(), kind == Kind.FLOAT ? Double.parseDouble(part.format()) : kind.number(part.word()));
            } else {
                values.put(part.name(), part.word());
            }
        }
        return values;
    }

    /** A job's inputs, if they were recorded, and its outputs. */
    static ObjectNode signals(TaskHeader task, JobRecord job) {
        return values(parts(task, job));
    }

    /** The same as parts, and after them what a replay has added. */
    static List<Part> parts(TaskHeader task, JobRecord job) {
        List<Part> parts = new ArrayList<>(job.inputsMissing ? List.of() : task.inputsOf(job));
        parts.addAll(task.outputsOf(job));
        job.replayed.forEach(part -> parts.add(part.under("replayed.")));
        job.state.forEach(part -> parts.add(part.under("state.")));
        return parts;
    }

    static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9);
    }
}
