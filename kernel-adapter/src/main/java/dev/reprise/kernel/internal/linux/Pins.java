package dev.reprise.kernel.internal.linux;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.host.Host;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The threads that Reprise has pinned in this JVM, for whichever agent. Pinning, asking and releasing allocate nothing, and take no lock. */
public final class Pins {
    private static final int MOST_THREADS = 256;
    private static final Pin[] PINS =
            Stream.generate(Pin::new).limit(MOST_THREADS).toArray(Pin[]::new);

    /** For each processor that a thread has been pinned to, those that it was chosen from. */
    private static final Map<Integer, AtomicReference<int[]>> CHOSEN_FROM = new ConcurrentHashMap<>();

    static {
        Host.unpinNewThreadsBy(Pins::dropInherited);
    }

    private Pins() {}

    /** A processor that threads can be pinned to. */
    public static final class Target {
        private final int processor;
        private final int[] among;
        private final Affinity only;
        private final AtomicReference<int[]> chosenFrom;

        /** @param among the processors of the thread that chose it */
        public Target(int processor, int[] among) {
            this.processor = processor;
            this.among = among.clone();
            only = Affinity.of(processor);
            chosenFrom = CHOSEN_FROM.computeIfAbsent(processor, key -> new AtomicReference<>(new int[] {key}));
        }

        /** Pins the calling thread here, unless it is virtual. */
        public boolean pin() {
            Thread caller = Thread.currentThread();
            Pin pin = VirtualThreads.isCaller() ? null : keepOrClaim(caller);
            if (pin == null) {
                return false;
            } else if (among.length > 1 || among[0] != processor) {
                chosenFrom.set(among);
            }
            return pin.moveTo(caller, processor, only);
        }

        /** Whether the calling thread is pinned here, and is here. */
        public boolean holdsCaller() {
            Pin pin = find(Thread.currentThread());
            return pin != null && pin.holdsOn(processor) && Affinity.current() == processor;
        }
    }

    /** Gives a thread the processors that it had before it was pinned. False if it is not pinned. Any thread. */
    public static boolean release(Thread thread) {
        Pin pin = find(thread);
        if (pin != null) {
            pin.release(thread);
        }
        return pin != null;
    }

    /**
     * The processors that the calling thread could use if Reprise had pinned nothing. The kernel does not tell an inherited set from a chosen
     * one. So a thread that has just one processor, to which Reprise has pinned a thread, is taken to have inherited it, unless the
     * whole process has no other.
     */
    static int[] ownProcessors() {
        Pin pin = find(Thread.currentThread());
        int[] own = (pin == null ? Affinity.ofThisThread() : pin.before).processors();
        AtomicReference<int[]> chosenFrom = own.length == 1 ? CHOSEN_FROM.get(own[0]) : null;
        return chosenFrom == null || Arrays.equals(own, Affinity.ofProcess().processors())
                ? own
                : requireNonNull(chosenFrom.get()).clone();
    }

    /** Frees the calling thread, which Reprise has not pinned itself, of any pinning that it has inherited. */
    public static void dropInherited() {
        int[] own = ownProcessors();
        if (!VirtualThreads.isCaller()
                && !Arrays.equals(own, Affinity.ofThisThread().processors())) {
            Affinity.of(own).apply();
        }
    }

    private static @Nullable Pin keepOrClaim(Thread caller) {
        Pin pin = find(caller);
        if (pin != null && pin.keep(caller)) {
            return pin;
        }
        for (int i = 0; i < MOST_THREADS; i++) {
            if (at(caller, i).claim(caller)) {
                return at(caller, i);
            }
        }
        return null;
    }

    private static @Nullable Pin find(Thread thread) {
        for (int i = 0; i < MOST_THREADS; i++) {
            if (at(thread, i).isOf(thread)) {
                return at(thread, i);
            }
        }
        return null;
    }

    /** Each thread starts its search at a place of its own, and so seldom looks further. */
    private static Pin at(Thread thread, int step) {
        return PINS[(int) ((thread.getId() + step) & (MOST_THREADS - 1))];
    }
}
