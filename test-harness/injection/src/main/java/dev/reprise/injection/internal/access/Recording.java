package dev.reprise.injection.internal.access;

import dev.reprise.ControlLaw;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.state.commissioning.Factories;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Mirror;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The inputs that a journal holds for one law: those of the jobs that were kept, in the last run that has any. Immutable. */
public final class Recording {
    private static final int MOST_JOBS = 100_000;

    private final List<Row> rows;
    private final SignalFields pins;
    /** Null if no input is an object. */
    private final @Nullable Layout layout;

    /** @param origins which objects are those of the row before; null if that row was not the job before */
    @SuppressWarnings("ArrayRecordComponent")
    private record Row(long[] plain, @Nullable Image objects, int @Nullable [] origins) {}

    private Recording(List<Row> rows, SignalFields pins, @Nullable Layout layout) {
        this.rows = rows;
        this.pins = pins;
        this.layout = layout;
    }

    /** @throws IllegalArgumentException if the journal has no job of this law, or has other inputs than the law has today */
    public static Recording read(Path journal, Class<? extends ControlLaw> law) {
        Collector collector = new Collector(law.getName());
        JournalReader.read(journal, 0, collector);
        TaskHeader task = collector.source;
        if (task == null) {
            throw new IllegalArgumentException(journal + " has no delivered job of " + law.getName());
        }
        Supplier<? extends ControlLaw> factory = Factories.of(law);
        SignalFields pins = SignalFields.inputsOf(factory.get());
        StateHeader state = task.state();
        List<String> recorded = describe(task.inputs(), state == null ? List.of() : state.inputs());
        List<String> today = describe(pins.signals(), pins.objectSignals());
        if (!recorded.equals(today)) {
            throw new IllegalArgumentException("the inputs of " + law.getName() + " have changed since " + journal
                    + " was written; record it again");
        }
        if (state == null || !pins.hasObjects()) {
            return new Recording(collector.rows, pins, null);
        }
        // As in replay, this meets the classes and the shared objects that the images name.
        Survey survey = new Survey(factory, state.roles(), state.dictionary(), graph -> {});
        state.lessons().forEach(survey::run);
        survey.finish();
        return new Recording(collector.rows, pins, survey.mapping().layout());
    }

    private static List<String> describe(List<Signal> plain, List<Signal> objects) {
        return Stream.concat(plain.stream(), objects.stream())
                .map(signal -> signal.name() + ' ' + signal.kind() + signal.labels())
                .toList();
    }

    /** Plays the rows in a loop, from the one that a number chooses. */
    public Player player(long from) {
        return new Player(Math.floorMod(from, rows.size()));
    }

    /** Stands in for {@code sense}. An object that the recorded one left in place stays in place. One thread at a time. */
    public final class Player {
        private int next;
        private @Nullable Mirror mirror;

        private Player(int first) {
            next = first;
        }

        /** @param law the same instance every time */
        public void write(Object law) {
            Row row = rows.get(next);
            next = (next + 1) % rows.size();
            pins.write(law, row.plain(), 0);
            if (layout != null && row.objects() != null) {
                boolean first = mirror == null;
                if (mirror == null) {
                    mirror = Mirror.ofInputs(layout, layout.inputsOf(law), Mirror.firstInputs(layout, law));
                }
                mirror.write(row.objects(), first ? null : row.origins());
            }
        }
    }

    /** Follows the first task of each run that has the law. */
    private static final class Collector implements JournalVisitor {
        private final String law;
        private List<Row> rows = new ArrayList<>();
        private @Nullable TaskHeader source;
        private List<TaskHeader> tasks = List.of();
        private int wanted;
        private boolean newRun;
        private boolean unbroken;

        Collector(String law) {
            this.law = law;
        }

        @Override
        public void runBegins(int number, RunHeader header) {
            tasks = header.tasks();
            wanted = tasks.stream().map(TaskHeader::lawClass).toList().indexOf(law);
            newRun = true;
            unbroken = false;
        }

        @Override
        public void job(int task, JobRecord job) {
            if (task != wanted || !job.kept || job.inputsMissing) {
                return;
            }
            if (newRun) {
                newRun = false;
                source = tasks.get(task);
                rows = new ArrayList<>();
            }
            if (rows.size() < MOST_JOBS) {
                Image objects = job.inputObjects == null || job.inputObjects.length == 0 ? null : job.inputObjects;
                if (objects != null) {
                    keepConstants(objects, objects, new HashSet<>());
                }
                rows.add(new Row(job.inputs.clone(), objects, unbroken ? job.origins.clone() : null));
                unbroken = true;
            }
        }

        @Override
        public void reset(int task) {
            unbroken &= task != wanted;
        }

        @Override
        public void loss(Loss kind, long records) {
            unbroken = false;
        }

        /** The reader drops a segment's constants when it reads the next, and a dictionary alone does not keep them. */
        private static void keepConstants(Image keeper, Image image, Set<Long> seen) {
            Records records = Records.of(image);
            for (int record = 0; record < records.count(); record++) {
                if (records.type(record).equals(Type.CONSTANT)) {
                    long id = image.words[records.start(record) + 1];
                    Constant constant = image.dictionary.constant(id);
                    if (constant != null && seen.add(id)) {
                        keeper.refersTo(constant);
                        keepConstants(keeper, constant.content, seen);
                    }
                }
            }
        }
    }
}
