package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Dictionary;
import java.util.List;

/** Says how much heap some tasks take, when there has been too little. */
public final class HeapNeed {
    // As measured for a state of one array, and for one of small objects, at the peak of commissioning.
    private static final long BYTES_EACH_WORD = 50 * Long.BYTES;
    private static final long BYTES_EACH_OBJECT = 3_500;
    private static final long MEBIBYTE = 1 << 20;
    private static final long LEAST_MEBIBYTES = 32;

    private HeapNeed() {}

    public static CommissioningException refusal(List<Task<?>> tasks, OutOfMemoryError cause) {
        long most = Runtime.getRuntime().maxMemory() / MEBIBYTE;
        long need = LEAST_MEBIBYTES;
        long words = 0;
        for (Task<?> task : tasks) {
            try {
                ControlLaw law = task.factory().get();
                Graph graph = new Layout(new Catalog(law.getClass(), FieldRoles.USUAL, new Dictionary()), law)
                        .stateOf(law, null);
                graph.capture();
                words += graph.image().length;
                need += (graph.image().length * BYTES_EACH_WORD
                                + graph.current().count() * BYTES_EACH_OBJECT)
                        / MEBIBYTE;
            } catch (OutOfMemoryError e) {
                return new CommissioningException(
                        "the heap of " + most + " MiB is too small even to measure the state of task " + task.name()
                                + ". The agent keeps many copies of it; give java a much larger -Xmx",
                        cause);
            }
        }
        return new CommissioningException(
                "the heap of " + most + " MiB is too small. The tasks start with " + words * Long.BYTES / 1024
                        + " KiB of state, for whose copies the agent needs about " + need
                        + " MiB beside what the program holds; give java a larger -Xmx",
                cause);
    }
}
