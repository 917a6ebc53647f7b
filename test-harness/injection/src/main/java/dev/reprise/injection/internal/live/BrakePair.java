package dev.reprise.injection.internal.live;

import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.injection.internal.workload.BrakeSignals;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A standby pair of JVMs that control the brake of a vehicle in this one, which judges them. For the demo and the benchmark. One thread. */
public final class BrakePair implements AutoCloseable {
    /** What a process prints before an incident. */
    static final String TOLD = "incident ";

    private static final long LOOK_NANOS = 1_000_000;

    private final Scratch directory = new Scratch();
    private final Wire outputs = outputs(directory.path());
    private final Referee<Brake> referee;
    private final List<ChildJvm> processes = new ArrayList<>();

    /** Starts no process yet. */
    public BrakePair() throws IOException {
        Wire inputs = inputs(directory.path());
        referee = new Referee<>(
                new Script<>(
                        new SetupBuilder<>(Brake.class).law(),
                        LawAccess.of(Brake::new),
                        twin -> job -> BrakeSignals.setSpeeds(
                                twin,
                                inputs.contents(job).getLong(0),
                                inputs.contents(job).getLong(Long.BYTES))),
                outputs);
    }

    static Wire outputs(Path directory) throws IOException {
        return new Wire(directory.resolve("outputs"), Long.BYTES);
    }

    /** What each job sensed, for the judge. */
    static Wire inputs(Path directory) throws IOException {
        return new Wire(directory.resolve("inputs"), 2 * Long.BYTES);
    }

    /** Starts one more process, and waits until it is ready. The first is the active one. Returns when it was started. */
    public long add() throws IOException {
        ChildJvm process = new ChildJvm(
                directory.path(),
                List.of(),
                BrakeProcess.class,
                List.of(directory.path().toString()));
        processes.add(process);
        while (outputs.get(Wire.Word.READY) != process.pid()) {
            process.requireStarting();
            LockSupport.parkNanos(LOOK_NANOS);
            referee.look();
        }
        return process.startedAt;
    }

    /** Gives the law an instance's inputs, and gives that instance the last force that has come. The first call starts the jobs. */
    public void exchange(Brake signals) {
        outputs.set(Wire.Word.WHEEL_SPEED, BrakeSignals.wheelSpeed(signals));
        outputs.set(Wire.Word.VEHICLE_SPEED, BrakeSignals.vehicleSpeed(signals));
        outputs.set(Wire.Word.BRAKING, 1);
        referee.look();
        if (jobs() > 0 && outputs.wasSent(jobs() - 1)) {
            BrakeSignals.setForce(signals, outputs.contents(jobs() - 1).getLong(0));
        }
    }

    /** Sends the first process SIGKILL, and measures the gaps anew. */
    public void killActive() {
        referee.forget();
        processes.get(0).kill();
    }

    public long jobs() {
        return referee.job();
    }

    /** By {@link System#nanoTime()}, once there has been a job. */
    public long firstOutputAt() {
        return outputs.sentAt(0);
    }

    /** Whether an output has differed from an unprotected twin's. */
    public boolean gaveWrongOutput() {
        return referee.wrong != null;
    }

    /** Between two right outputs, since the kill. */
    public long longestGapNanos() {
        return referee.longestGapNanos;
    }

    /** The jobs since the kill that were kept, and whose outputs never came. */
    public long lostOutputs() {
        return referee.lostOutputs;
    }

    public long failSafes() {
        return referee.failSafes;
    }

    /** The incidents that the last process has told of. */
    public List<String> incidents() throws IOException {
        return last().output(0)
                .lines()
                .filter(line -> line.startsWith(TOLD))
                .map(line -> line.substring(TOLD.length()))
                .toList();
    }

    /** The processor time that the last process has used. */
    public Duration standbyTime() {
        return last().cpuTime();
    }

    @Override
    public void close() throws IOException {
        processes.forEach(ChildJvm::kill);
        processes.forEach(ChildJvm::close);
        directory.close();
    }

    private ChildJvm last() {
        return processes.get(processes.size() - 1);
    }
}
