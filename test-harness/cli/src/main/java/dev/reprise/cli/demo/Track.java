package dev.reprise.cli.demo;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.FaultProfile;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.internal.processor.RealProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.Judge;
import dev.reprise.injection.internal.trial.QuickUnits;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.kernel.Executive;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An agent under the executive, on real cores, that makes one stop after another. */
final class Track implements AutoCloseable {
    /** A test rig's faults are far more frequent than the default prior's. */
    private static final FaultProfile PRIOR = FaultProfile.DEFAULT
            .withPermanentInterval(Duration.ofSeconds(2))
            .withTransientInterval(Duration.ofMillis(50))
            .withIntermittentInterval(Duration.ofMillis(200));

    private static final int WARMING_CALLS = 3_000;

    /** What happened, for the main thread to print. Waking it would put it on the spare just when that is needed. */
    final ConcurrentLinkedQueue<Event> events = new ConcurrentLinkedQueue<>();

    private final RealProcessor processor;
    private final int faultyCore;
    private final Task<Brake> task;
    private final Host host;
    private final RecoveryAgent agent;
    private final Executive executive;
    private final Judge<Brake> judge = new Judge<>(Brake::new);
    private volatile Stop stop = new Stop(List.of());

    /** A fault or an incident, at a time since the agent's start. */
    record Event(long nanos, boolean fault, String text) {}

    /** @param journal null for the unprotected run */
    Track(RealProcessor processor, RewritingLoader loader, @Nullable Path journal) {
        this.processor = processor;
        faultyCore = processor.cores()[0];
        Task.Builder<Brake> settings = Task.of("brake", Brake::new)
                .period(Duration.ofMillis(1))
                .sense(this::sense)
                .actuate(this::actuate)
                .failSafe(this::failSafe);
        RecoveryAgent.Builder builder =
                RecoveryAgent.builder().platform(processor).prior(PRIOR, 1);
        if (journal == null) {
            // Nothing may move the unprotected law off the faulty core, not even a test task.
            builder.platform(new OneCore(processor, faultyCore));
            settings.protection(Protection.NONE);
        } else {

            builder.journal(journal).onIncident(this::heard);
        }
        task = settings.build();
        host = Workbench.start(
                builder.task(task),
                warmUnits(processor, loader),
                each -> loader.twinsOf(Brake.class, ControlLaw.class));
        agent = host.agent();
        agent.pause(task);
        executive = Executive.of(agent, task).start();
    }

    /** The harness's own code for a faulty unit must be compiled by the first fault, or it would take the job's slack. */
    private static Units warmUnits(RealProcessor processor, RewritingLoader loader) {
        Units units = new QuickUnits(loader, processor);
        processor.moveTo(processor.cores()[0]);
        processor.strike(Scenario.PERMANENT.faults(processor.cores()[0]).get(0).strike());
        LongStream.range(0, WARMING_CALLS).map(Hashes::mix).forEach(operand -> units.arithmetic(operand, ~operand));
        processor.strike(null);
        processor.release();
        return units;
    }

    private record OneCore(Platform all, int core) implements Platform {
        @Override
        public int[] cores() {
            return new int[] {core};
        }

        @Override
        public boolean moveTo(int target) {
            return all.moveTo(target);
        }

        @Override
        public boolean isOn(int asked) {
            return all.isOn(asked);
        }

        @Override
        public void release() {
            all.release();
        }

        @Override
        public void release(Thread thread) {
            all.release(thread);
        }

        @Override
        public boolean maySpin() {
            return all.maySpin();
        }
    }

    /** Starts a stop, with the law as new and every core back in the pool. */
    Stop begin(Scenario scenario) {
        stop = new Stop(scenario.faults(faultyCore));
        agent.health().cores().forEach(core -> agent.clearQuarantine(core.core()));
        agent.reset(task);
        agent.resume(task);
        return stop;
    }

    Health health() {
        return agent.health();
    }

    long skipped() {
        return executive.skipped(task);
    }

    @Override
    public void close() {
        executive.close();
    }

    /** Pausing and resetting are how the demo gets from one stop to the next, and no news. */
    private void heard(Incident incident) {
        if (incident.kind() != Incident.Kind.MODE) {
            events.add(new Event(incident.time().toNanos(), false, incident.toString()));
        }
    }

    private void sense(Brake law) {
        Stop present = stop;
        long nanos = host.tick(task).timeNanos();
        if (present.jobs == 0) {
            judge.reset();
        }
        Scenario.Fault fault = present.faults.peek();
        if (fault != null && fault.job() == present.jobs) {
            processor.strike(present.faults.remove().strike());
            events.add(new Event(nanos, true, fault.description()));
        }
        judge.sense(law, host.tick(task), port -> present.sense(port, nanos));
    }

    private void actuate(Brake law) {
        stop.vehicle.actuate(law);
        end(judge.judge(law) ? 0 : 1, 0);
    }

    /** It holds the last force. A pause and closing come between stops, and end no job. */
    private void failSafe(Brake law, Failure failure) {
        if (failure.job() >= 0) {
            end(0, 1);
        }
    }

    private void end(int wrongOutputs, int failSafes) {
        Stop present = stop;
        present.wrongOutputs += wrongOutputs;
        present.failSafes += failSafes;
        if (present.over()) {
            processor.strike(null);
            agent.pause(task);
            present.ended.countDown();
        }
    }
}
