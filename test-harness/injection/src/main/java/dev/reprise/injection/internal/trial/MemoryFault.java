package dev.reprise.injection.internal.trial;

import dev.reprise.Task;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.internal.host.Host;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Flips one bit in a replica's own objects, or in any array that the agent keeps. */
final class MemoryFault {
    private final Host host;
    private final Task<?> task;
    private final LawAccess law;
    private final boolean named;
    private Runnable undo = () -> {};

    /** @param named whether the story must say which task it is */
    MemoryFault(Host host, Task<?> task, LawAccess law, boolean named) {
        this.named = named;
        this.host = host;
        this.task = task;
        this.law = law;
    }

    /**
     * Returns what it struck, in words.
     *
     * @param target 0 or 1 for a replica; anything else for the agent's arrays
     * @param pick from 0 to 1
     */
    String strike(int target, double pick, int bit) {
        if (target < 2) {
            int replica = task.replicas() == 2 ? target : (target + bit) % task.replicas();
            return law.flipBit(host.replica(task, replica), pick, bit)
                    .map(which -> which + " flips in replica " + (replica + 1) + (named ? " of " + task : ""))
                    .orElse("a bit would flip, but the law has no primitive state");
        }
        // Each field is as likely as the next, or the self-test's answers and the known ones would take nearly every
        // flip.
        List<List<DataArray>> fields = List.copyOf(DataArray.allOf(host.agent()).stream()
                .collect(Collectors.groupingBy(DataArray::name, TreeMap::new, Collectors.toList()))
                .values());
        SplittableRandom random = new SplittableRandom(Double.doubleToLongBits(pick));
        List<DataArray> alike = fields.get(random.nextInt(fields.size()));
        DataArray struck = alike.get((int) (random.nextDouble() * alike.size()));
        int index = (int) (random.nextDouble() * struck.used());
        int flipped = bit % struck.bits();
        struck.flip(index, flipped);
        long damaged = struck.get(index);
        undo = () -> {
            if (struck.get(index) == damaged) {
                struck.flip(index, flipped);
            }
        };
        return "bit " + flipped + " flips in the agent's " + struck.name();
    }

    /** Takes the flip back if it is still there, since the next trial's agent shares what commissioning made. */
    void undo() {
        undo.run();
    }
}
