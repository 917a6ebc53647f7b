package dev.reprise.injection.internal.live;

import dev.reprise.Incident;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.injection.internal.workload.BrakeSignals;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.Executive;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** One process of a {@link BrakePair}: the brake's law at 1 kHz, under the executive. It ends when its input does. */
public final class BrakeProcess {
    private final Wire outputs;
    private final Wire inputs;
    private final Task<Brake> task;
    private final RecoveryAgent agent;
    private final Host host;
    private final long[] speeds = new long[2];
    private final long[] force = new long[1];

    private BrakeProcess(Path directory) throws IOException {
        outputs = BrakePair.outputs(directory);
        inputs = BrakePair.inputs(directory);
        task = Task.of("brake", Brake::new)
                .period(Duration.ofMillis(1))
                .sense(this::sense)
                .actuate(this::actuate)
                .failSafe((law, failure) -> outputs.failed(failure.job(), failure.cause()))
                .build();
        agent = RecoveryAgent.builder()
                .task(task)
                .standby(directory.resolve("standby"))
                .onIncident(BrakeProcess::tell)
                .start();
        host = Host.of(agent);
    }

    /** Takes the pair's directory. */
    public static void main(String[] arguments) throws IOException {
        BrakeProcess process = new BrakeProcess(Path.of(arguments[0]));
        Thread starter = new Thread(process::start);
        starter.start();
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }

    private static void tell(Incident incident) {
        if (incident.kind() != Incident.Kind.MODE) {
            System.out.println(BrakePair.TOLD + incident);
        }
    }

    private void start() {
        agent.pause(task);
        Executive.of(agent, task).start();
        outputs.set(Wire.Word.READY, ProcessHandle.current().pid());
        while (outputs.get(Wire.Word.BRAKING) == 0) {
            LockSupport.parkNanos(1_000_000);
        }
        agent.resume(task);
    }

    private void sense(Brake law) {
        speeds[0] = outputs.get(Wire.Word.WHEEL_SPEED);
        speeds[1] = outputs.get(Wire.Word.VEHICLE_SPEED);
        BrakeSignals.setSpeeds(law, speeds[0], speeds[1]);
        inputs.send(host.tick(task).job(), speeds);
        outputs.sensed(host.tick(task));
    }

    private void actuate(Brake law) {
        force[0] = BrakeSignals.force(law);
        outputs.send(host.tick(task).job(), force);
    }
}
