package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.image.Image;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shows each event that {@code sense} writes to exactly one verified job. It works on the instance that {@code sense} writes, so the replicas,
 * the journal and replay see ordinary inputs. While no job fails, it only empties the fields. One thread at a time.
 */
public final class EventInputs {
    /** The most events of one input that are held from one job to the next. */
    public static final int MOST_HELD = 256;

    private final EventInput[] inputs;
    private final Object port;
    private final Layout layout;
    private final @Nullable Copier copier;

    /** For each input, how many of its held events the present job was shown; 0 if it was shown what {@code sense} wrote. */
    private final int[] shown;

    private boolean unseen;
    private @Nullable String refused;
    private @Nullable String overflowed;

    /** Copies the inputs that are objects into an instance of its own, since {@code sense} may use its objects again. */
    private static final class Copier {
        final InputReader reader;
        final JobInputs job;
        final Object law;
        final InputWriter writer;

        Copier(Mapping mapping, Object port, Object law) {
            this.law = law;
            reader = new InputReader(mapping.callbacks(), port);
            job = mapping.newJob();
            writer = InputWriter.of(mapping.callbacks(), law);
        }

        /** Null if the objects could not be read. */
        @Nullable
        Object copyOf(JobInputs from) {
            if (from.objects == null || from.objects.length == 0) {
                return null;
            }
            if (!job.equals(from)) {
                job.copyFrom(from);
            }
            Arrays.fill(job.origins, -1);
            writer.write(job);
            return law;
        }
    }

    /** Holds the events themselves, for a caller that never changes one. */
    public EventInputs(Layout layout, Object port) {
        this(layout, port, null);
    }

    /** Holds copies. */
    public EventInputs(Mapping mapping, Object port, Supplier<?> factory) {
        this(
                mapping.callbacks(),
                port,
                mapping.inputs().events().stream().allMatch(field -> field.getType() == boolean.class)
                        ? null
                        : new Copier(mapping, port, factory.get()));
    }

    private EventInputs(Layout layout, Object port, @Nullable Copier copier) {
        this.layout = layout;
        this.port = port;
        this.copier = copier;
        inputs = layout.inputs.events().stream()
                .map(field -> EventInput.of(field, port))
                .toArray(EventInput[]::new);
        shown = new int[inputs.length];
    }

    /**
     * Empties the fields for {@code sense}, once it has taken hold of what the last job saw in vain.
     *
     * @param last that job's inputs, if they are at hand
     */
    public void beforeSense(@Nullable JobInputs last) {
        if (unseen) {
            holdAfterFailure(last);
        }
        for (EventInput input : inputs) {
            input.clear();
        }
    }

    /** Whether the last job was not kept, and may have had events. */
    public boolean areUnseen() {
        return unseen;
    }

    /** Puts what is held before what {@code sense} wrote. */
    public void afterSense() {
        unseen = inputs.length > 0;
        Object source = null;
        for (int i = 0; i < inputs.length; i++) {
            shown[i] = 0;
            if (!inputs[i].held.isEmpty()) {
                source = source == null ? copyOfPort() : source;
                inputs[i].held.addAll(inputs[i].in(source));
                shown[i] = inputs[i].show();
            }
        }
    }

    /** The present job's inputs are not valid at this path. An event there would keep every later job from running, so it is not held. */
    public void refuse(CharSequence path) {
        refused = inputs.length == 0 ? null : path.toString();
    }

    /** The present job has become part of the state. */
    public void kept() {
        unseen = false;
        for (int i = 0; i < inputs.length; i++) {
            if (shown[i] > 0) {
                inputs[i].held.subList(0, shown[i]).clear();
            }
        }
    }

    /** How many inputs are events. */
    public int size() {
        return inputs.length;
    }

    /** One word for what the present job was shown of an input. */
    public long shown(int input) {
        return 2L * shown[input] + (inputs[input].holdsOwnList() ? 1 : 0);
    }

    /** An image of the events that are held, or null if there are none, as is so unless a job has failed. */
    public @Nullable Image held() {
        for (EventInput input : inputs) {
            if (!input.held.isEmpty()) {
                return graphOfHeld().image();
            }
        }
        return null;
    }

    /** The inverse of the two before, for inputs that have been written as a job in another process was shown them. */
    public void restore(long[] words, @Nullable Image held) {
        forget();
        if (held != null) {
            Graph graph = graphOfHeld();
            graph.loading().load(held, graph.snapshot());
        }
        for (int i = 0; i < words.length; i++) {
            shown[i] = (int) (words[i] / 2);
            if (words[i] % 2 == 1) {
                inputs[i].adoptList();
            }
        }
        unseen = inputs.length > 0;
    }

    private Graph graphOfHeld() {
        Graph graph = Graph.ofAnything(
                layout.catalog,
                new ArrayList<>(Stream.of(inputs).map(input -> input.held).toList()));
        graph.capture();
        return graph;
    }

    /** Drops all that is held. */
    public void forget() {
        unseen = false;
        refused = null;
        for (EventInput input : inputs) {
            input.held.clear();
        }
    }

    /** The name of an input that has lost its oldest events since the last call, if any has. */
    public @Nullable String takeOverflowed() {
        String name = overflowed;
        if (name != null) {
            overflowed = null;
        }
        return name;
    }

    private void holdAfterFailure(@Nullable JobInputs last) {
        String path = refused;
        unseen = false;
        refused = null;
        Object source = copyOrPort(last);
        for (int i = 0; i < inputs.length; i++) {
            List<@Nullable Object> held = inputs[i].held;
            String name = Fields.name(inputs[i].field, layout.inputs.events());
            if (shown[i] == 0) {
                held.addAll(inputs[i].in(source));
            }
            if (path != null && path.split("[.\\[]", 2)[0].equals(name)) {
                int index = inputs[i].indexOn(path);
                held.subList(
                                Math.min(Math.max(0, index), held.size()),
                                index < 0 ? held.size() : Math.min(index + 1, held.size()))
                        .clear();
            }
            if (held.size() > MOST_HELD) {
                held.subList(0, held.size() - MOST_HELD).clear();
                overflowed = name;
            }
        }
    }

    private Object copyOfPort() {
        if (copier != null) {
            copier.reader.read(copier.job);
        }
        return copyOrPort(copier == null ? null : copier.job);
    }

    private Object copyOrPort(@Nullable JobInputs job) {
        Object copy = copier == null || job == null ? null : copier.copyOf(job);
        return copy == null ? port : copy;
    }
}
