package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reprise.Task;
import dev.reprise.internal.job.HandoverWriter;
import dev.reprise.internal.job.SensedInputs;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.migration.InputMigration;
import dev.reprise.internal.state.migration.Migration;
import dev.reprise.internal.state.migration.OutputParts;
import dev.reprise.internal.state.migration.PathChange;
import dev.reprise.internal.state.migration.PlainInputs;
import dev.reprise.internal.state.migration.TunableMigration;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Replica;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps what another version has left of one task to the entries that this one's would have. One thread. */
final class TaskMigration {
    final RecordedTask recorded;
    final Task<?> task;
    final CommissionedLaw law;
    final OutputParts outputs;
    final Migration state;
    final InputMigration objects;
    final TunableMigration tunables;

    private final Migration.Rules rules;
    private final PlainInputs plain;
    private final Map<String, Long> initialInputs = new HashMap<>();
    private final List<String> events;

    /** For each of today's plain arrays among the inputs, the recorded one or -1; and for each recorded link, today's. */
    private final int[] arrays;

    private final int[] links;
    private final Replica scratch;
    private final Snapshot initial;

    /**
     * @param everChanged as {@link Migration.Rules} has them
     * @param hasSameOutputs whether a recorded task has the plain outputs that it has today. A link names its arrays by their places
     */
    TaskMigration(
            Application theirs,
            RecordedTask recorded,
            Task<?> task,
            CommissionedLaw law,
            Set<String> everChanged,
            Predicate<TaskHeader> hasSameOutputs) {
        this.recorded = recorded;
        this.task = task;
        this.law = law;
        Mapping mapping = law.mapping();
        Map<String, Long> code = requireNonNull(recorded.header.state()).code();
        rules = new Migration.Rules(
                Set.copyOf(task.startAnew()),
                name -> code.containsKey(name)
                        && code.get(name).equals(law.facts().code().get(name)),
                everChanged);
        // On the same date, or the time at which a stopwatch began would look like a gain that has been changed.
        Image today = law.initialOn(recorded.law.epochMillis().orElse(mapping.clock().epochMillis));
        state = new Migration(recorded.law, mapping.layout(), today, rules);
        objects = new InputMigration(state, true);
        tunables = new TunableMigration(recorded.law, law.shared().tunables, rules, true);
        scratch = newReplica();
        initial = scratch.graph().snapshot();
        plain = new PlainInputs(recorded.law.inputs(), mapping.inputs(), scratch.law());
        outputs = new OutputParts(
                law.facts().initial(),
                mapping.outputs().signals(),
                mapping.outputs().objectSignals());
        Set<String> inputs = recorded.law.inputs().stream().map(Signal::name).collect(Collectors.toSet());
        Parts.ofState(recorded.law.initial()).stream()
                .filter(part -> inputs.contains(part.name()))
                .forEach(part -> initialInputs.put(part.name(), part.word()));
        events = theirs.signature().eventsOf(task.name());
        arrays = PlainInputs.placesIn(
                arraysAmong(recorded.law.inputs()), arraysAmong(mapping.inputs().signals()));
        List<String> producers =
                task.links().stream().map(link -> link.producer().name()).toList();
        links = recorded.header.links().stream()
                .map(link -> theirs.run().tasks().get(link.producer()))
                .mapToInt(producer -> hasSameOutputs.test(producer) ? producers.indexOf(producer.name()) : -1)
                .toArray();
    }

    /** The paths that are to start anew, and that a new instance lacks. */
    List<String> unknownPaths() {
        Set<String> known = new HashSet<>();
        for (Part part : rules.anew().isEmpty()
                ? List.<Part>of()
                : Parts.ofState(law.facts().initial())) {
            known.addAll(List.of(part.name(), PathChange.forEveryIndex(part.name())));
        }
        return rules.anew().stream()
                .filter(path -> !known.contains(path)
                        && tunables.names().stream()
                                .noneMatch(name -> path.equals(name)
                                        || path.startsWith(name + '.')
                                        || path.startsWith(name + '[')))
                .toList();
    }

    /** A new instance, captured. */
    Replica newReplica() {
        Replica replica = new Replica(law.mapping(), law.factory().get(), -1);
        replica.graph().capture();
        return replica;
    }

    /**
     * The state's entry, or null if no job has been kept.
     *
     * @param changes is told what becomes of each path
     * @throws RuntimeException if it cannot be read, or today's law cannot be given what comes of it
     */
    Slots.@Nullable Entry stateEntry(Consumer<PathChange> changes) {
        RecordedTask.State found = recorded.state();
        Migration.Mapped mapped = state.state(found == null ? recorded.law.initial() : found.image(), null);
        mapped.changes().forEach(changes);
        if (found == null) {
            return null;
        }
        Image image = load(scratch, initial, mapped.image());
        HandoverWriter.KeptJob job = found.job();
        long[] births =
                recorded.outputs.shapesIn(found.image()).equals(outputs.shapesIn(image)) ? job.births() : new long[0];
        RecordWriter tail = new RecordWriter(8)
                .put(job.number())
                .put(job.startedAt())
                .put(job.mode())
                .put(job.frameCounter())
                .put(births.length)
                .put(births, 0, births.length);
        return new Slots.Entry(found.head(), definitionsOf(image.constants()), image.toArray(), tail.toArray());
    }

    /** Likewise that of the inputs. */
    Slots.@Nullable Entry inputsEntry(Consumer<PathChange> changes) {
        RecordedTask.Inputs found = recorded.inputs();
        if (found == null) {
            return null;
        }
        InputMigration.Mapped before = found.kept() == null
                ? objects.first()
                : objects.map(found.kept().objects());
        SensedInputs kept = found.kept() == null ? null : map(found.kept(), before, objects.first(), change -> {});
        SensedInputs last = map(found.last(), objects.map(found.last().objects()), before, changes);
        List<Constant> constants = Stream.of(kept, last)
                .flatMap(Stream::ofNullable)
                .flatMap(SensedInputs::constants)
                .toList();
        return new Slots.Entry(
                found.head(), definitionsOf(constants), kept == null ? new long[0] : kept.words(), last.words());
    }

    /** Gives a replica a mapped state, and returns that as the replica has it. */
    static Image load(Replica replica, Snapshot initial, Image mapped) {
        replica.graph().loading().load(mapped, initial);
        if (!replica.captureWreckage()) {
            throw new IllegalArgumentException(
                    replica.graph().isOverLimit() ? "it passes this version's state-limit" : "it cannot be read back");
        }
        return replica.image();
    }

    /** An input that is still as the other version had it at first, and so may be one that no callback writes, has today's initial value. */
    long[] plainInputs(SensedInputs sensed) {
        Set<String> renewed = new HashSet<>();
        for (Part part : Part.ofEach(recorded.law.inputs(), sensed.plain())) {
            if (rules.anew().stream()
                    .anyMatch(path -> part.isIn(path) || path.equals(PathChange.forEveryIndex(part.name())))) {
                renewed.add(part.name());
            } else if (!Objects.equals(initialInputs.get(part.name()), part.word())) {
                rules.everChanged().add(part.name());
            } else if (!rules.everChanged().contains(part.name())) {
                renewed.add(part.name());
            }
        }
        long[] words = new long[law.mapping().inputs().words()];
        plain.map(sensed.plain(), words, renewed::contains);
        return words;
    }

    SensedInputs.Identities identities(
            SensedInputs.Identities theirs, InputMigration.Mapped now, InputMigration.Mapped before) {
        int replaced = IntStream.range(0, arrays.length)
                .map(array -> arrays[array] < 0 ? 0 : (theirs.replacedArrays() >>> arrays[array] & 1) << array)
                .reduce(0, (all, one) -> all | one);
        return new SensedInputs.Identities(replaced, now.origins(theirs.origins(), before));
    }

    private SensedInputs map(
            SensedInputs sensed,
            InputMigration.Mapped now,
            InputMigration.Mapped before,
            Consumer<PathChange> changes) {
        SignalFields inputs = law.mapping().inputs();
        Migration.Mapped tuned = tunables.map(requireNonNullElse(sensed.tunables(), recorded.law.initialTunables()));
        tuned.changes().stream()
                .filter(change -> !change.path().equals(SharedField.EPOCH))
                .forEach(changes);
        Image held = sensed.held() == null ? null : objects.events(sensed.held(), events, inputs.events());

        long[] shown = inputs.events().stream()
                .mapToInt(field -> events.indexOf(field.getName()))
                .mapToLong(input -> input < 0 ? 0 : sensed.shown()[input])
                .toArray();
        return new SensedInputs(
                sensed.job(),
                sensed.resetsMade(),
                sensed.constantsMade(),
                plainInputs(sensed),
                inputs.hasObjects() ? now.image() : null,
                identities(sensed.sinceKept(), now, before),
                identities(sensed.sinceStart(), now, objects.first()),
                sources(sensed.sources(), now),
                shown,
                held,
                tuned.image());
    }

    private long[] sources(long[] listed, InputMigration.Mapped now) {
        LongStream.Builder kept = LongStream.builder();
        for (int at = 0; at < listed.length; at += 3) {
            int theirs = (int) listed[at];
            int place = theirs >= 0
                    ? now.recordOf(theirs)
                    : ~Arrays.stream(arrays).boxed().toList().indexOf(~theirs);
            if ((theirs >= 0 ? place > 0 : place < 0) && links[(int) listed[at + 1]] >= 0) {
                kept.add(place).add(links[(int) listed[at + 1]]).add(listed[at + 2]);
            }
        }
        return kept.build().toArray();
    }

    private long[] definitionsOf(List<Constant> constants) {
        PartDefinitions definitions = new PartDefinitions(law.facts().initial());
        definitions.define(constants);
        return definitions.words.toArray();
    }

    private static List<Signal> arraysAmong(List<Signal> signals) {
        return signals.stream().filter(signal -> signal.kind() == Kind.SHAPE).toList();
    }
}
