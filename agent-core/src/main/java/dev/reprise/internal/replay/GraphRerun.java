package dev.reprise.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.Unloadable;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.migration.InputMigration;
import dev.reprise.internal.state.migration.Migration;
import dev.reprise.internal.state.migration.PathChange;
import dev.reprise.internal.state.migration.RecordedLaw;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.Refusals;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.store.Checksum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a journal whose images describe themselves. */
final class GraphRerun implements Rerun {
    private final TaskHeader recorded;
    private final Supplier<? extends ControlLaw> factory;
    private final Tolerance tolerance;
    private final Mapping mapping;
    private final PlainSignals plain;
    private final JobInputs job;
    private final Digest digest = new Digest(16);
    private final ObjectOutputs outputs;
    private final boolean sameStart;
    private final Migration migration;
    private final InputMigration inputs;
    private final Consumer<String> notes;
    private final boolean otherJvm;
    private final boolean sealsAsChecksums;
    private final RecordedTunables tunables;
    private Image values;
    private InputMigration.Mapped keptInputs;
    private Replica replica;
    private boolean tableChanged;

    /** The dictionary must have the definitions that follow the header. */
    GraphRerun(
            TaskHeader recorded,
            StateHeader state,
            Supplier<? extends ControlLaw> factory,
            Tolerance tolerance,
            ReplayFindings findings,
            boolean otherJvm) {
        this.otherJvm = otherJvm;
        sealsAsChecksums = state.sealsAsChecksums();
        this.tolerance = tolerance;
        this.recorded = recorded;
        notes = note -> findings.note("Task " + recorded.name() + ": " + note);
        Class<?> law = factory.get().getClass();
        Image initialValues = recorded.tunablesIn(state.initialTunables());
        values = initialValues;
        LawClock clock = new LawClock();
        List<SharedField> given = new ArrayList<>(List.of(SharedField.epochOf(clock)));
        if (state.tunables().stream().map(Signal::name).anyMatch(SharedField.EPOCH::equals) && !JavaAgent.isLoaded()) {
            notes.accept("it may read the JDK's clocks, which gave it the job's time. Add " + Refusals.JAVA_AGENT
                    + " to the java command, or replay with the reprise command.");
        }
        RecordedTunables statics = new RecordedTunables(recorded.law(), law, given, notes);
        Survey survey = statics.with(
                initialValues, () -> new Survey(factory, state.roles(), state.dictionary(), graph -> {}, clock));
        given.addAll(survey.given());
        tunables = new RecordedTunables(recorded.law(), law, given, notes);
        this.factory = () -> tunables.with(initialValues, clock.around(factory));
        Layout layout = survey.mapping().layout();

        plain = new PlainSignals(recorded, layout.inputs, layout.outputs, factory.get(), findings);
        Migration.Rules rules = new Migration.Rules(Set.of(), name -> true, new HashSet<>());
        InputMigration early = new InputMigration(
                migrationTo(layout, imageOf(new Replica(survey.mapping(), this.factory.get(), -1)), rules), false);
        keptInputs = early.first();
        for (JobInputs lesson : state.lessons()) {
            JobInputs today = survey.mapping().newJob();
            today.replacedArrays = lesson.replacedArrays;
            today.number = lesson.number;
            today.timeNanos = lesson.timeNanos;
            today.elapsedNanos = lesson.elapsedNanos;
            if (plain.fill(today, lesson.inputs) == null
                    && fillObjects(today, early, lesson.objects, lesson.origins) == null) {
                tunables.with(initialValues, () -> survey.run(today));
            }
        }
        tunables.with(initialValues, () -> {
            survey.finish();
            return survey;
        });
        mapping = survey.mapping().with(layout.withTables(state.roles().tables()));
        job = mapping.newJob();
        outputs = new ObjectOutputs(mapping.layout());
        replica = newReplica();
        sameStart = ChangedStart.isSame(recorded, recorded.imageOf(recorded.initialImage()), replica.image(), findings);
        migration = migrationTo(mapping.layout(), replica.image().copy(), rules);
        inputs = new InputMigration(migration, false);
        keptInputs = inputs.first();
        if (!sameStart) {
            tell(migration.ofInitialState().changes());
        }
    }

    @Override
    public boolean sameStart() {
        return sameStart;
    }

    @Override
    public boolean wantsSnapshot() {
        return tableChanged;
    }

    @Override
    public void tableChanged() {
        tableChanged = true;
    }

    @Override
    public void tuned(Image recordedValues) {
        values = recordedValues;
    }

    @Override
    public void renew() {
        replica = newReplica();
        keptInputs = inputs.first();
    }

    @Override
    public @Nullable String run(JobRecord record) {
        String lacking = plain.fill(job, record);
        lacking = lacking != null
                ? lacking
                : fillObjects(job, inputs, record.inputObjects, Arrays.copyOf(record.origins, record.originCount));
        if (lacking != null) {
            return lacking;
        }
        job.replacedArrays = record.replacedArrays;
        long outcome = tunables.with(values, () -> replica.run(job));
        return switch (RunEnd.kind(outcome)) {
            case SIGNALLED, JVM_ERROR ->
                replica.thrown() instanceof Unloadable e
                        ? "its inputs cannot be given to it: " + e.getMessage()
                        : "today's law throws " + replica.thrown();
            case REJECTED -> "today's law fails its acceptance test at step " + RunEnd.step(outcome);
            case UNMAPPED -> {
                CaptureFailure trouble = replica.graph().trouble(null);
                yield '`' + trouble.path() + "` " + trouble.cause();
            }
            default -> null;
        };
    }

    @Override
    public long checksum() {
        return sealsAsChecksums ? digest.portable(replica.image()) : Checksum.of(replica.image());
    }

    @Override
    public boolean differsFrom(long[] snapshot) {
        Image recordedState = recorded.imageOf(snapshot);
        recordedState.unordered = replica.image().unordered;
        return !sealsAsChecksums && sameStart && digest.portable(replica.image()) != digest.portable(recordedState);
    }

    @Override
    public boolean restsOnJvm() {
        if (!otherJvm) {
            return false;
        }
        Records records = Records.of(replica.image());
        return IntStream.range(0, records.count()).anyMatch(record -> Tail.isHashed(records.tail(record)));
    }

    @Override
    public @Nullable Mismatch compareOutputs(JobRecord record) {
        Mismatch mismatch = plain.compareOutputs(record, replica.image().words, 0, tolerance);
        Image was = record.outputObjects;
        if (mismatch != null
                || was == null
                || was.length == 0
                || !mapping.outputs().hasObjects()) {
            return mismatch;
        }
        outputs.firstInvalid(replica.image());
        return was.sameAs(outputs.image) && tolerance.isNone()
                ? null
                : firstMismatch(Parts.ofSignals(was), Parts.ofSignals(outputs.image), sameStart);
    }

    @Override
    public Taken take(long[] words, List<Object> unused) {
        tableChanged = false;
        Image image = recorded.imageOf(words);
        Mismatch mismatch = null;
        try {
            boolean changed = !sameStart || !migration.isOfTodaysClasses(image);
            keptInputs = new InputMigration.Mapped(image, null, null);
            if (changed) {
                Migration.Mapped mapped = migration.state(image, replica.captureWreckage() ? replica.image() : null);
                Optional<PathChange> gone =
                        mapped.changes().stream().filter(PathChange::lacksValue).findFirst();
                if (gone.isPresent()) {
                    return new Taken(null, gone.get().withoutAdvice());
                }
                tell(mapped.changes());
                image = mapped.image();
                keptInputs = new InputMigration.Mapped(image, mapped.inputs(), null);
            }
            mismatch = firstMismatch(withoutOutputs(comparable(image)), state(), false);

            replica = newReplica();
            Graph graph = replica.graph();
            graph.loading().load(image, graph.snapshot());
            graph.capture();
            // Changed classes give other words, and another process another order.
            boolean exact = changed || digest.ofAnyOrder(graph.image()) == digest.ofAnyOrder(image);
            return new Taken(
                    mismatch,
                    exact
                            ? null
                            : '`'
                                    + new Differences(mapping)
                                            .path(graph.image(), image)
                                            .toString() + "` does not read back");
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            return new Taken(mismatch, e instanceof Unloadable ? e.getMessage() : "loading it threw " + e);
        }
    }

    @Override
    public List<Part> state() {
        return Parts.ofState(replica.image());
    }

    @Override
    public List<Part> outputs() {
        List<Part> parts = new ArrayList<>(plain.outputsIn(replica.image().words, 0));
        if (mapping.outputs().hasObjects()) {
            outputs.firstInvalid(replica.image());
            parts.addAll(Parts.ofSignals(outputs.image));
        }
        return parts;
    }

    /** If the recorded initial state is damaged, today's stands in for it. */
    private Migration migrationTo(Layout layout, Image initial, Migration.Rules rules) {
        RecordedLaw law = recorded.law();
        boolean sound = new Records(16).read(law.initial());
        return new Migration(
                sound
                        ? law
                        : new RecordedLaw(initial, law.inputs(), law.tunables(), law.initialTunables(), law.shared()),
                layout,
                initial,
                rules);
    }

    /** Gives a job the inputs that are objects. Returns why it cannot, or null. */
    private @Nullable String fillObjects(
            JobInputs today, InputMigration by, @Nullable Image objects, int[] recordedOrigins) {
        InputMigration.Mapped mapped;
        try {
            mapped = by.map(objects);
        } catch (RuntimeException e) {
            return "its inputs cannot be given to it: " + Unloadable.malformed().getMessage();
        }
        if (today.objects != null && mapped.obstacle() == null) {
            int[] origins = mapped.origins(recordedOrigins, keptInputs);
            today.objects = mapped.image();
            today.setOrigins(origins, origins.length);
            keptInputs = mapped;
        }
        return mapped.obstacle() == null ? null : "its inputs cannot be given to it: " + mapped.obstacle();
    }

    private void tell(List<PathChange> changes) {
        for (PathChange change : changes) {
            if (change.fate() == Health.Fate.DROPPED) {
                notes.accept("the recorded `" + change.path() + "` is gone today.");
            } else if (change.isRefusal()) {
                notes.accept("at each snapshot, replay starts anew with " + change.withoutAdvice() + '.');
            }
        }
    }

    /**
     * The parts of a snapshot to compare. With a tolerance a mismatch is a finding in itself, so what may rightly differ is left out:
     * a capacity that another JVM has chosen, and collections that another process has in another order.
     */
    private List<Part> comparable(Image image) {
        List<Part> parts = Parts.ofState(image).stream()
                .filter(part -> !otherJvm || !part.name().endsWith("(capacity)"))
                .toList();
        if (tolerance.isNone() && !otherJvm) {
            return parts;
        }
        Records records = new Records(16);
        Paths paths = new Paths(records);
        List<String> skipped = new ArrayList<>();
        IntStream.range(0, records.read(image) ? records.count() : 0)
                .filter(record -> records.type(record).hasTail() && Tail.isUnordered(records.tail(record)))
                .forEach(record -> skipped.add(paths.ofRecord(record).toString()));
        return parts.stream()
                .filter(part -> skipped.stream().noneMatch(part::isIn))
                .toList();
    }

    /** Outputs follow from state, so they come last. */
    private List<Part> withoutOutputs(List<Part> parts) {
        Set<String> names = Stream.concat(
                        recorded.outputs().stream(), requireNonNull(recorded.state()).outputs().stream())
                .map(signal -> topOf(signal.name()))
                .collect(Collectors.toSet());
        return parts.stream()
                .sorted(Comparator.comparing(part -> names.contains(topOf(part.name()))))
                .toList();
    }

    private static String topOf(String path) {
        return path.split("[.\\[]", 2)[0];
    }

    /** @param strict whether a part that only one side has is a mismatch */
    private @Nullable Mismatch firstMismatch(List<Part> was, List<Part> is, boolean strict) {
        Map<String, Part> today = new LinkedHashMap<>();
        is.forEach(part -> today.putIfAbsent(ChangedStart.keyOf(part), part));
        for (Part part : was) {
            Part same = today.remove(ChangedStart.keyOf(part));
            if (same == null
                    ? strict
                    : !tolerance.accepts(part, same) && !same.format().equals(part.format())) {
                return Rerun.mismatch(part, same == null ? absent(part) : same);
            }
        }
        return today.values().stream()
                .filter(part -> strict)
                .findFirst()
                .map(part -> Rerun.mismatch(absent(part), part))
                .orElse(null);
    }

    private static Part absent(Part other) {
        return new Part(Signal.of(other.name(), Kind.SHAPE), 0, "absent", -1);
    }

    private Replica newReplica() {
        Replica fresh = new Replica(mapping, factory.get(), -1);
        if (sealsAsChecksums) {
            fresh.trustTables();
        }
        imageOf(fresh);
        return fresh;
    }

    private static Image imageOf(Replica fresh) {
        fresh.graph().capture();
        return fresh.image();
    }
}
