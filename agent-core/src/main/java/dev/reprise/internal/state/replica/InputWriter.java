package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Mirror;
import dev.reprise.internal.state.graph.SignalFields;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives one instance of a law the inputs of a job, as if {@code sense} had written them there. One thread at a time. */
public final class InputWriter {
    private final Object law;
    private final SignalFields pins;
    private final @Nullable Mirror mirror;
    private final Predicate<Object> heldElsewhere;

    InputWriter(Layout layout, Object law, @Nullable Mirror mirror, Predicate<Object> heldElsewhere) {
        this.law = law;
        this.mirror = mirror;
        this.heldElsewhere = heldElsewhere;
        pins = layout.inputs;
    }

    /** For a new instance whose state nobody captures. */
    public static InputWriter of(Layout layout, Object law) {
        Mirror mirror = layout.inputs.hasObjects()
                ? Mirror.ofInputs(layout, layout.inputsOf(law), Mirror.firstInputs(layout, law))
                : null;
        return new InputWriter(layout, law, mirror, array -> true);
    }

    public void write(JobInputs job) {
        for (int i = 0; i < pins.arrays(); i++) {
            // If sense brought a new array, the law may have kept the old one, which must then stay as it is.
            boolean replaced = (job.replacedArrays & 1 << i) != 0;
            if (!pins.hasWholeArray(i, law) || (replaced && heldElsewhere.test(requireNonNull(pins.array(i, law))))) {
                pins.renewArray(i, law);
            }
        }
        pins.write(law, job.inputs, 0);
        if (mirror != null && job.objects != null && job.objects.length > 0) {
            mirror.write(job.objects, job.origins);
        }
    }
}
