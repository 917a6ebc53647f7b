package dev.reprise.internal.standby;

import dev.reprise.Task;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Signal;
import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What must be the same in two processes for one to go on from the other's state.
 *
 * @param facts each by the words that name it in a message
 */
public record PairSignature(Map<String, String> facts) {
    private static final int MOST_NAMED = 3;
    private static final String PLACE = "the place of task ";
    private static final String EVENTS = "the list of events of task ";
    private static final String FRAMES = "the layout of the frames of task ";

    /** A larger initial state is compared by its hash alone. */
    private static final int MOST_LISTED_WORDS = 256;

    public static PairSignature of(List<Task<?>> tasks, List<CommissionedLaw> commissions) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("the list of tasks", tasks.stream().map(Task::name).toList().toString());
        for (int i = 0; i < tasks.size(); i++) {
            Task<?> task = tasks.get(i);
            CommissionedLaw commission = commissions.get(i);
            String of = " of task " + task.name();
            facts.put(
                    "the law" + of,
                    Hashes.stableName(commission.mapping().layout().catalog.law()));
            facts.put("the period" + of, Durations.exact(task.period()));
            facts.put("the deadline" + of, Durations.exact(task.deadline()));
            facts.put("the protection" + of, Names.of(task.protection()));

            facts.put("the state-limit" + of, Long.toString(task.stateLimit()));
            facts.put(PLACE + task.name(), Integer.toString(i));
            commission
                    .facts()
                    .code()
                    .forEach((name, hash) -> facts.put("the hash of the code of " + name, Long.toHexString(hash)));
            commission.facts().constants().forEach((name, value) -> facts.put("the constant `" + name + '`', value));
            facts.put(
                    "the list of tunable fields" + of,
                    commission.shared().tunables.fields().stream()
                            .map(SharedField::name)
                            .toList()
                            .toString());
            facts.put(
                    EVENTS + task.name(),
                    commission.mapping().inputs().events().stream()
                            .map(Field::getName)
                            .collect(Collectors.joining(" ")));
            facts.put(
                    FRAMES + task.name(),
                    framesOf(task, commission.mapping().outputs().signals()));
            addInitialState(facts, of, commission.initialOn(0));
        }
        return new PairSignature(facts);
    }

    static PairSignature read(RecordReader in) {
        return new PairSignature(in.map(in::text, in::text));
    }

    /** Of the task with this name, or -1. Version 1 of the state file does not tell. */
    int placeOf(String task) {
        return Integer.parseInt(facts.getOrDefault(PLACE + task, "-1"));
    }

    /** A short name for people. */
    String version() {
        return "%08x".formatted(Hashes.of(new TreeMap<>(facts).toString()) >>> 32);
    }

    boolean isSameAs(@Nullable PairSignature other) {
        return other != null && differenceFrom(other).isEmpty();
    }

    /** The names of a task's inputs that are events. */
    List<String> eventsOf(String task) {
        return Stream.of(facts.getOrDefault(EVENTS + task, "").split(" "))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** Whether a receiver would take the frames of a task here for those there, and read them wrongly. */
    boolean confusesFrames(String task, PairSignature there) {
        String own = facts.getOrDefault(FRAMES + task, "");
        String other = there.facts.getOrDefault(FRAMES + task, "");
        return !own.equals(other) && other.startsWith(own.substring(0, own.indexOf(',') + 1)) && own.contains(",");
    }

    void write(RecordWriter out) {
        out.put(facts.size());
        facts.forEach((name, value) -> out.text(name).text(value));
    }

    /**
     * The first few differences, in words. A fact that only one side has is none: either a fact that both have differs too, or one's
     * samples led its law to a class that the other's did not.
     */
    Optional<String> differenceFrom(PairSignature there) {
        return facts.entrySet().stream()
                .filter(fact -> !fact.getValue().equals(there.facts.getOrDefault(fact.getKey(), fact.getValue())))
                .limit(MOST_NAMED)
                .map(fact -> fact.getKey() + " is " + fact.getValue() + " here and " + there.facts.get(fact.getKey())
                        + " there")
                .reduce((first, second) -> first + "; " + second);
    }

    private static String framesOf(Task<?> task, List<Signal> outputs) {
        String layout = outputs.stream()
                .map(signal -> signal.name() + ' ' + signal.kind() + signal.labels())
                .toList()
                .toString();
        return task.frameId().isEmpty()
                ? "none"
                : "id " + task.frameId().getAsInt() + ", " + Long.toHexString(Hashes.of(layout));
    }

    /** Gains and tables are state too, so a takeover would silently replace those of a process that was given others. */
    private static void addInitialState(Map<String, String> facts, String of, Image initial) {
        if (!initial.unordered && initial.constants().isEmpty() && initial.length <= MOST_LISTED_WORDS) {
            Parts.ofState(initial).forEach(part -> facts.put("the initial `" + part.name() + '`' + of, part.format()));
        }
        facts.put("the hash of the initial state" + of, Long.toHexString(new Digest(0).portable(initial)));
    }
}
