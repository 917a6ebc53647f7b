package dev.reprise.kernel.internal.linux;

import dev.reprise.Platform;
import dev.reprise.internal.host.Guest;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** This machine's physical cores, for an agent that has been given no platform. Either hyperthread of a core counts as being on it. Any thread. */
public final class GuestCores implements Guest {
    private final Platform cores;

    /** By logical processor, its core; or -1. */
    private final int[] coreOf;

    /** @param processors those that the process may use */
    public GuestCores(Platform cores, List<Integer> processors) {
        this.cores = cores;
        coreOf = IntStream.rangeClosed(0, Collections.max(processors))
                .map(processor -> IntStream.of(cores.cores())
                        .filter(core -> cores.isSameCore(core, processor))
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    @Override
    public int presentCore() {
        int processor = Affinity.current();
        return processor >= 0 && processor < coreOf.length ? coreOf[processor] : -1;
    }

    @Override
    public boolean isOn(int core) {
        return presentCore() == core;
    }

    @Override
    public int[] cores() {
        return cores.cores();
    }

    @Override
    public boolean isSameCore(int one, int other) {
        return cores.isSameCore(one, other);
    }

    @Override
    public boolean moveTo(int core) {
        return cores.moveTo(core);
    }

    /** It undoes only a pinning of Reprise's, and leaves one that the host has made. */
    @Override
    public void release() {
        release(Thread.currentThread());
    }

    @Override
    public void release(Thread thread) {
        cores.release(thread);
    }

    @Override
    public long threadNanos() {
        return cores.threadNanos();
    }

    @Override
    public boolean maySpin() {
        return cores.maySpin();
    }

    @Override
    public Runnable demotion() {
        return cores.demotion();
    }
}
