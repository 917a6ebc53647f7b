package dev.reprise.kernel;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Platform;
import dev.reprise.Tick;
import java.util.stream.IntStream;

/** Cores in real time, which exist only in what each thread believes. One may be faulty. */
final class PretendCores implements Platform {
    private final ThreadLocal<int[]> here = ThreadLocal.withInitial(() -> new int[] {-1});
    private final int count;
    volatile int faulty = -1;

    PretendCores(int count) {
        this.count = count;
    }

    /** Counts its jobs. On the faulty core it gives a result that never repeats. */
    static final class Counter implements ControlLaw {
        @Input
        double upstream;

        @Output
        double count;

        private final transient PretendCores cores;

        Counter(PretendCores cores) {
            this.cores = cores;
        }

        @Override
        public void step(Tick tick) {
            count += cores.faulty >= 0 && cores.here() == cores.faulty ? 2 + Math.random() : 1;
        }
    }

    int here() {
        return here.get()[0];
    }

    @Override
    public int[] cores() {
        return IntStream.range(0, count).toArray();
    }

    @Override
    public boolean moveTo(int core) {
        here.get()[0] = core;
        return true;
    }

    @Override
    public boolean isOn(int core) {
        return here() == core;
    }
}
