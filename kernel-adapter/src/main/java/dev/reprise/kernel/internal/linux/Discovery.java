package dev.reprise.kernel.internal.linux;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The cores that threads can be pinned to, found by trying each.
 *
 * @param cores one processor of each physical core; none if threads cannot be pinned
 * @param own the processors that the caller could use
 * @param complete whether every processor that was asked for could be reached
 * @param limitations what could not be had or known, in words
 */
public record Discovery(List<Integer> cores, List<Integer> own, boolean complete, List<String> limitations) {
    /** @param wanted in order of preference; none for all of the calling thread's own */
    public static Discovery of(int... wanted) {
        if (!System.getProperty("os.name", "").equals("Linux")) {
            return none("only Linux lets Reprise pin a thread");
        } else if (VirtualThreads.isCaller()) {
            return CompletableFuture.supplyAsync(() -> of(wanted), work -> new Thread(work, "reprise-cores").start())
                    .join();
        }
        try {
            return probe(Topology.SYSTEM, wanted);
        } catch (LinkageError | IllegalStateException e) {
            return none("the system calls are out of reach (" + e + ')');
        }
    }

    static Discovery probe(Path system, int... wanted) {
        Affinity present = Affinity.ofThisThread();
        int[] own = Pins.ownProcessors();
        int[] candidates = wanted.length == 0 ? own : wanted;
        int[] reachable;
        try {
            reachable = Arrays.stream(candidates)
                    .filter(processor -> Affinity.of(processor).apply() && Affinity.current() == processor)
                    .toArray();
        } finally {
            present.apply();
        }
        // Loads the classes now, and not in the first recovery.
        Scheduling.isTimeShared();
        if (reachable.length == 0) {
            return none("the thread may not be pinned to any of " + Arrays.toString(candidates));
        }
        int[] cores = Topology.onePerCore(system, reachable);
        boolean complete = reachable.length == candidates.length;
        List<String> limitations = new ArrayList<>();
        if (cores.length == 1) {
            limitations.add("there is one physical core, so no spare and no cross-core");
        }
        if (!complete || (cores.length > 1 && cores.length < wanted.length)) {
            limitations.add("of " + Arrays.toString(candidates) + ", only " + Arrays.toString(cores)
                    + " are separate cores that the thread may use");
        }
        if (cores.length > 1 && !Arrays.stream(cores).allMatch(core -> Topology.isKnown(system, core))) {
            limitations.add("the system does not say which processors share a core, so two of " + Arrays.toString(cores)
                    + " may be hyperthread siblings, which fail alike");
        }
        return new Discovery(listOf(cores), listOf(own), complete, List.copyOf(limitations));
    }

    private static Discovery none(String reason) {
        return new Discovery(List.of(), List.of(), false, List.of(reason));
    }

    private static List<Integer> listOf(int[] processors) {
        return Arrays.stream(processors).boxed().toList();
    }
}
