package dev.reprise.postmortem.internal.export;

import dev.reprise.Incident;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import dev.reprise.postmortem.internal.format.Json;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** WPILib's data log, with an entry for each signal. Runs follow one another in time. */
public final class WpilogExporter extends Exporter {
    /** The version of the entries' names and types. */
    private static final int VERSION = 1;

    private final DataLogFile file;
    private final Timeline timeline = new Timeline();
    private final Set<String> names = new HashSet<>();
    private final Map<Identity, Series> allSeries = new HashMap<>();
    private final Map<String, Folder> folders = new HashMap<>();
    private final int runEntry;
    private final int clockEntry;
    private final int incidentEntry;
    private final int missingEntry;

    /** What tells signals apart. An entry has one type and one unit, and a law may change either between runs. */
    private record Identity(String task, String path, String type, String unit) {}

    /** One signal's entries. */
    private static final class Series {
        final int entry;
        final long firstMicros;
        final String presenceName;

        /** 0 until a job lacks the signal. */
        int presenceEntry;

        Series(int entry, long firstMicros, String presenceName) {
            this.entry = entry;
            this.firstMicros = firstMicros;
            this.presenceName = presenceName;
        }
    }

    /** One task's entries, and the signals that its last job had. */
    private final class Folder {
        final String name;
        final int job;
        final int verdict;
        final int latency;
        final int late;
        Set<Series> present = Set.of();

        Folder(String task, long micros) {
            String key = TreeKeys.ofTask(task);
            name = unique(key.substring(0, key.length() - 1)) + '/';
            job = start(micros, name + "Job", "int64", "");
            verdict = start(micros, name + "Verdict", "string", "");
            latency = start(micros, name + "LatencyMicros", "double", "microseconds");
            late = start(micros, name + "Late", "boolean", "");
        }
    }

    public WpilogExporter(OutputStream out) {
        file = new DataLogFile(
                out,
                Json.object().put("source", "reprise").put("version", VERSION).toString());
        runEntry = start(0, TreeKeys.RUN, "int64", "");
        // WPILib's own name for the wall clock, in microseconds since 1970.
        clockEntry = start(0, "systemTime", "int64", "");
        incidentEntry = start(0, TreeKeys.INCIDENT, "string", "");
        missingEntry = start(0, "/Reprise/MissingRecords", "int64", "");
        file.append(0, missingEntry, 0, Long.BYTES);
    }

    @Override
    public void runBegins(int number, RunHeader header) {
        super.runBegins(number, header);
        long begins = timeline.nextRun(header.wallClockMillis());
        file.append(micros(begins), runEntry, number, Long.BYTES);
        file.append(micros(begins), clockEntry, header.wallClockMillis() * 1_000 + begins / 1_000, Long.BYTES);
    }

    @Override
    void job(TaskHeader task, int index, JobRecord job) {
        long micros = micros(job.timeNanos);
        Folder folder = folders.computeIfAbsent(task.name(), name -> new Folder(name, micros));
        file.append(micros, folder.job, job.job, Long.BYTES);
        file.append(micros, folder.verdict, Names.of(job.verdict));
        file.append(micros, folder.latency, Double.doubleToLongBits((double) job.latencyNanos / 1e3), Double.BYTES);
        file.append(micros, folder.late, job.late ? 1 : 0, 1);
        signals(folder, micros, parts(task, job));
    }

    private void signals(Folder folder, long micros, List<Part> parts) {
        Set<Series> present = new LinkedHashSet<>();
        for (Part part : parts) {
            Series series = seriesOf(folder, micros, part);
            present.add(series);
            if (series.presenceEntry != 0 && !folder.present.contains(series)) {
                file.append(micros, series.presenceEntry, 1, 1);
            }
            switch (part.signal().kind()) {
                case BOOLEAN -> file.append(micros, series.entry, part.word(), 1);
                case FLOAT -> file.append(micros, series.entry, part.word(), Float.BYTES);
                case ENUM, SHAPE, HASH -> file.append(micros, series.entry, part.format());
                default -> file.append(micros, series.entry, part.word(), Long.BYTES);
            }
        }
        folder.present.stream().filter(series -> !present.contains(series)).forEach(series -> gone(series, micros));
        folder.present = present;
    }

    /** A viewer holds an entry's last value for ever, so an element that has left its list would seem to be there still. */
    private void gone(Series series, long micros) {
        if (series.presenceEntry == 0) {
            series.presenceEntry = start(series.firstMicros, series.presenceName, "boolean", "");
            file.append(series.firstMicros, series.presenceEntry, 1, 1);
        }
        file.append(micros, series.presenceEntry, 0, 1);
    }

    private Series seriesOf(Folder folder, long micros, Part part) {
        String type = typeOf(part.signal().kind());
        String unit = part.signal().unit();
        return allSeries.computeIfAbsent(new Identity(folder.name, part.name(), type, unit), identity -> {
            String signals = folder.name + "Signals/";
            String name = unique(signals + TreeKeys.ofSignal(identity.path()));
            return new Series(
                    start(micros, name, type, unit),
                    micros,
                    folder.name + "Present/" + name.substring(signals.length()));
        });
    }

    @Override
    void tell(Incident incident) {
        file.append(micros(incident.time().toNanos()), incidentEntry, incident.toString());
    }

    @Override
    public void loss(Loss kind, long records) {
        super.loss(kind, records);
        file.append(latestMicros(), missingEntry, damagedRecords + lostRecords, Long.BYTES);
    }

    /** The iterator of WPILib's Java reader drops a last record of under 16 bytes, so the file ends with a longer one. */
    @Override
    public void finish() {
        file.setMetadata(
                latestMicros(), runEntry, Json.object().put("jobs", jobs).toString());
    }

    private int start(long micros, String name, String type, String unit) {
        return file.start(
                micros,
                name,
                type,
                unit.isEmpty() ? "" : Json.object().put("unit", unit).toString());
    }

    /** AdvantageScope keeps only the later of two entries with one name and two types. */
    private String unique(String wanted) {
        String name = wanted;
        for (int number = 2; !names.add(name); number++) {
            name = wanted + " (" + number + ')';
        }
        return name;
    }

    private long micros(long runNanos) {
        return Math.max(0, timeline.place(runNanos)) / 1_000;
    }

    private long latestMicros() {
        return Math.max(0, timeline.latestNanos()) / 1_000;
    }

    private static String typeOf(Kind kind) {
        return switch (kind) {
            case BOOLEAN -> "boolean";
            case BYTE, CHAR, SHORT, INT, LONG -> "int64";
            case FLOAT -> "float";
            case DOUBLE -> "double";
            case ENUM, SHAPE, HASH -> "string";
        };
    }
}
