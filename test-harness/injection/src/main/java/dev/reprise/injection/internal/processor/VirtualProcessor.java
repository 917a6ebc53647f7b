package dev.reprise.injection.internal.processor;

import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Simulated cores, on which time passes only as the code runs, so that a trial repeats exactly. */
public final class VirtualProcessor extends Processor {
    /** Loads, stores and calls are not counted, so an operation stands for those around it too. */
    public static final long OPERATION_NANOS = 10;

    /** What a move to an idle core takes on Linux. */
    public static final long MOVE_NANOS = 20_000;

    /** From an order to a worker until it starts, and again from its reply until that is seen. */
    private static final long HAND_OVER_NANOS = 150;

    private static final long CLOCK_NANOS = 30;
    private static final long NEVER = Long.MAX_VALUE / 2;

    private final long moveNanos;
    private int[] cores = {0};
    private long idleNanos;
    private long alarmAt = NEVER;
    private Runnable alarm = () -> {};

    /** The longest that code may run without reading the clock, and when it last did. */
    private long patienceNanos = NEVER;

    private long heardAt;
    private Runnable onHang = () -> {};
    private long hangAt = NEVER;
    private int hangCore;

    /** The work beside the caller that has yet to end, the earliest first. */
    private final Queue<Ending> endings =
            new PriorityQueue<>(Comparator.comparingLong(Ending::time).thenComparingInt(Ending::core));

    /** By core, the work that is to begin later. */
    private final Map<Integer, Ending> planned = new TreeMap<>();

    /** Draws how late each reply is. */
    private LongSupplier lateness = () -> 0;

    private boolean beside;
    private boolean hungBeside;

    private record Ending(long time, int core, Runnable action) {}

    /** Unwinds code that would never return. */
    public static final class Hung extends Error {
        private static final long serialVersionUID = 1L;

        Hung() {
            super("it never returns", null, false, false);
        }
    }

    public VirtualProcessor() {
        this(MOVE_NANOS);
    }

    public VirtualProcessor(long moveNanos) {
        this.moveNanos = moveNanos;
    }

    /** Starts again at time 0 on core 0, with no fault. */
    public void restart(int coreCount) {
        restart();
        cores = IntStream.range(0, coreCount).toArray();
        core = 0;
        idleNanos = 0;
        heardAt = 0;
        alarmAt = NEVER;
        hangAt = NEVER;
        endings.clear();
        planned.clear();
        lateness = () -> 0;
    }

    /** Has workers reply late, as on a core that another program has. */
    public void delayReplies(LongSupplier nanos) {
        lateness = nanos;
    }

    /** Runs work on a core once the caller's time reaches this, in place of any that the core has yet to begin. */
    public void runBesideAt(long time, int onCore, Runnable work) {
        planned.put(onCore, new Ending(time, onCore, work));
    }

    /** Once code has run this long without reading the clock, calls {@code hung} and then throws {@link Hung}. */
    public void giveUpAfter(long nanos, Runnable hung) {
        patienceNanos = nanos;
        onHang = hung;
        checkAt = 0;
    }

    /** From this time on, the next operation on a core never returns. */
    public void hang(int onCore, long time) {
        hangCore = onCore;
        hangAt = time;
        checkAt = 0;
    }

    /** Runs something at this time, between two operations if need be. */
    public void at(long time, Runnable action) {
        alarmAt = time;
        alarm = action;
        checkAt = 0;
    }

    /** Runs work on a core, on a time line of its own that starts now. {@code ended} runs when the caller's time reaches its end, if it has one. */
    public void runBeside(int onCore, Runnable work, @Nullable Runnable ended) {
        long start = now();
        long callerHeardAt = heardAt;
        int callersCore = core;
        core = onCore;
        idleNanos += HAND_OVER_NANOS;
        heardAt = now();
        checkAt = 0;
        beside = true;
        hungBeside = false;
        try {
            work.run();
            if (!hungBeside && ended != null) {
                endings.add(new Ending(now() + HAND_OVER_NANOS + lateness.getAsLong(), onCore, ended));
            }
        } finally {
            beside = false;
            idleNanos -= now() - start;
            heardAt = callerHeardAt;
            core = callersCore;
            checkAt = 0;
        }
    }

    /** Waits until some work beside the caller ends, and at most until this time. */
    public void awaitWork(long time) {
        pauseUntil(endings.isEmpty() ? time : Math.min(time, endings.element().time()));
    }

    @Override
    public long now() {
        return idleNanos + operations() * OPERATION_NANOS;
    }

    @Override
    public int[] cores() {
        return cores.clone();
    }

    @Override
    public boolean moveTo(int target) {
        if (target != core) {
            core = target;
            pauseUntil(now() + moveNanos);
        }
        return true;
    }

    @Override
    public long nanoTime() {
        if (!isSuspended()) {
            pauseUntil(now() + CLOCK_NANOS);
        }
        return now();
    }

    @Override
    public void pauseUntil(long time) {
        while (!beside && !isSuspended() && !(planned.isEmpty() && endings.isEmpty())) {
            Ending next = planned.values().stream()
                    .min(Comparator.comparingLong(Ending::time))
                    .orElse(null);
            if (!endings.isEmpty() && endings.element().time() <= (next == null ? time : Math.min(time, next.time()))) {
                passTime(endings.element().time());
            } else if (next != null && next.time() <= time) {
                planned.remove(next.core());
                passTime(next.time());
                runUnawaited(next);
            } else {
                break;
            }
        }
        passTime(time);
    }

    /** It may end after the caller's next job has begun, but runs first. So it must not ring an alarm that is aimed at that job. */
    private void runUnawaited(Ending work) {
        long alarmWasAt = alarmAt;
        alarmAt = NEVER;
        try {
            runBeside(work.core(), work.action(), null);
        } catch (Hung e) {
            // It was another thread that hung, so the caller goes on.
        } finally {
            alarmAt = alarmWasAt;
        }
    }

    private void passTime(long time) {
        idleNanos += Math.max(0, time - now());
        heardAt = now();
        if (!isSuspended()) {
            checkAt = 0;
            ring(heardAt);
            while (!beside && !endings.isEmpty() && endings.element().time() <= heardAt) {
                endings.remove().action().run();
            }
        }
    }

    @Override
    long look(long now) {
        ring(now);
        if (now - heardAt >= patienceNanos || (now >= hangAt && core == hangCore)) {
            hangAt = NEVER;
            hungBeside = beside;
            if (!beside) {
                // Nobody can know of a hang until the patience has run out.
                idleNanos += patienceNanos == NEVER ? 0 : Math.max(0, heardAt + patienceNanos - now);
                onHang.run();
            }
            heardAt = now();
            checkAt = 0;
            throw new Hung();
        }
        long next = Math.min(Math.min(alarmAt, heardAt + patienceNanos), core == hangCore ? hangAt : NEVER);
        if (strike != null && strike.core == core) {
            next = Math.min(next, strike.nextChange());
        }
        return (next - now + OPERATION_NANOS - 1) / OPERATION_NANOS;
    }

    private void ring(long now) {
        if (now >= alarmAt) {
            alarmAt = NEVER;
            struck = true;
            suspend();
            try {
                alarm.run();
            } finally {
                resume();
            }
        }
    }
}
