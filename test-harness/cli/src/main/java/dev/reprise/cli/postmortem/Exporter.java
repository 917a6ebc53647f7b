package dev.reprise.cli.postmortem;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Incident;
import dev.reprise.cli.io.Console;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Narrator;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.reading.JournalVisitor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams a journal's jobs and incidents into a text format. */
abstract class Exporter implements JournalVisitor {
    long jobs;
    long damagedRecords;
    long lostRecords;
    int run;

    private final Writer out;
    private @Nullable RunHeader header;

    Exporter(Writer out) {
        this.out = out;
    }

    abstract void job(TaskHeader task, int index, JobRecord job);

    /** An incident, a change of a core, a doubt or a retired test. */
    void tell(Incident incident) {}

    void finish() {}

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
    public void loss(Loss kind, long records) {
        damagedRecords += kind == Loss.DAMAGED ? records : 0;
        lostRecords += kind == Loss.DAMAGED ? 0 : records;
    }

    final RunHeader header() {
        return requireNonNull(header);
    }

    final void line(Object text) {
        try {
            out.append(String.valueOf(text)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The signals by name: numbers, booleans, and text for an enum or a number that JSON cannot hold. */
    static ObjectNode values(List<Signal> signals, long[] words) {
        ObjectNode values = Console.object();
        for (int i = 0; i < words.length; i++) {
            Signal signal = signals.get(i);
            Kind kind = signal.kind();
            if (kind == Kind.BOOLEAN) {
                values.put(signal.name(), words[i] != 0);
            } else if (kind == Kind.ENUM || !Double.isFinite(kind.number(words[i]))) {
                values.put(signal.name(), signal.format(words[i]));
            } else if (kind.isFloating()) {
                values.put(
                        signal.name(),
                        kind == Kind.FLOAT ? Double.parseDouble(signal.format(words[i])) : kind.number(words[i]));
            } else if (kind != Kind.SHAPE) {
                values.put(signal.name(), words[i]);
            }
        }
        return values;
    }

    /** A job's inputs, if they were recorded, and its outputs. */
    static ObjectNode signals(TaskHeader task, JobRecord job) {
        return (job.inputsMissing ? Console.object() : values(task.inputs(), job.inputs))
                .setAll(values(task.outputs(), job.outputs));
    }

    static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9);
    }
}
