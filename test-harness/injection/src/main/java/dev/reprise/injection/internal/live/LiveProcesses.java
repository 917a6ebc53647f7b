package dev.reprise.injection.internal.live;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** One process, or a pair, from job 0 on, with its judge. It replaces a process that has ended, as a supervisor would. One thread. */
final class LiveProcesses implements AutoCloseable {
    private static final long LOOK_NANOS = 500_000;

    /** A process runs jobs back to back for this long before it is struck, so that the flips meet compiled code. */
    private static final long WARM_NANOS = 400_000_000;

    private static final int MOST_WARMING_ROUNDS = 10;

    final Wire wire;
    final Referee<?> referee;
    private final Scratch directory = new Scratch();
    private final List<ChildJvm> processes = new ArrayList<>();
    private final List<String> arguments = new ArrayList<>();
    private final List<String> flags;
    private final int wanted;
    private long warmed;

    /**
     * @param flags for each JVM
     * @param arguments a {@link Victim}'s, but for the directory
     */
    LiveProcesses(Script<?> script, List<String> flags, List<String> arguments, boolean pair) throws IOException {
        this.flags = flags;
        wire = script.wire(directory.path());
        referee = new Referee<>(script, wire);
        wanted = pair ? 2 : 1;
        this.arguments.add(directory.path().toString());
        this.arguments.addAll(arguments);
    }

    /** Judges what has come, and waits a moment. */
    void look() {
        LockSupport.parkNanos(LOOK_NANOS);
        referee.look();
    }

    /** Lets the jobs run back to back, as far as the wire holds them. */
    void hurry() {
        wire.set(Wire.Word.HURRY_UNTIL, referee.job() + wire.slots / 2);
    }

    void calm() {
        wire.set(Wire.Word.HURRY_UNTIL, 0);
    }

    /** The process that ran the last job, unless it has been replaced or there has been none. */
    Optional<ChildJvm> active() {
        return processes.stream()
                .filter(process -> process.pid() == wire.get(Wire.Word.ACTIVE))
                .findFirst();
    }

    /**
     * Starts the processes that are missing, and warms the active one, while the judge looks on.
     *
     * @param futile ends the wait
     * @throws IllegalStateException if a process does not start
     */
    void makeReady(BooleanSupplier futile) throws IOException {
        processes.removeIf(process -> !process.isAlive());
        while (processes.size() < wanted && !futile.getAsBoolean()) {
            ChildJvm process = new ChildJvm(directory.path(), flags, Victim.class, arguments);
            processes.add(process);
            while (wire.get(Wire.Word.READY) != process.pid() && !futile.getAsBoolean()) {
                process.requireStarting();
                look();
            }
        }
        if (warmed != wire.get(Wire.Word.ACTIVE) || warmed == 0) {
            warm(futile);
            warmed = wire.get(Wire.Word.ACTIVE);
        }
    }

    /** On a busy machine the time must also be the process's own. */
    private void warm(BooleanSupplier futile) {
        long before = activeCpuNanos();
        for (int round = 0;
                round < MOST_WARMING_ROUNDS && (round == 0 || activeCpuNanos() - before < WARM_NANOS / 2);
                round++) {
            for (long start = System.nanoTime();
                    System.nanoTime() - start < WARM_NANOS && !futile.getAsBoolean();
                    look()) {
                hurry();
            }
        }
        calm();
    }

    private long activeCpuNanos() {
        return active().map(process -> process.cpuTime().toNanos()).orElse(0L);
    }

    @Override
    public void close() throws IOException {
        processes.forEach(ChildJvm::kill);
        processes.forEach(ChildJvm::close);
        directory.close();
    }
}
