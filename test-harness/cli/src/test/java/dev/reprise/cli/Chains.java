package dev.reprise.cli;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.host.Host;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;

/** Journals of linked tasks, in each of which one thing goes wrong. */
final class Chains {
    static final int FIRST_BAD_INPUT = 40;
    static final int BAD_INPUTS = 20;

    private static final long MILLISECOND = 1_000_000;
    private static final BitDefect DEFECT = new BitDefect(Effect.FLIPPED, 40, 1, 0);

    private Chains() {}

    static final class Lag implements ControlLaw {
        @Input(unit = "rad", min = -2, max = 2)
        double in;

        @Output(unit = "rad")
        double out;

        @Override
        public void step(Tick tick) {
            out += 0.3 * (in - out);
        }
    }

    /** The sensor of the first of so many tasks leaves its range for a while, once in every hundred jobs. */
    static Path withBadSensor(Path directory, int tasks, int jobs) {
        int[] job = {0};
        Task.Builder<Lag> first =
                head(() -> job[0] % 100 >= FIRST_BAD_INPUT && job[0] % 100 < FIRST_BAD_INPUT + BAD_INPUTS
                        ? 7
                        : Math.sin(job[0] / 20.0));
        return write(directory, chain(first, tasks), job, jobs, (rig, host) -> {});
    }

    /** The first task runs on one core, which goes wrong in job 50, and is tested after job 59. The others run across cores. */
    static Path withDoubt(Path directory) {
        int[] job = {0};
        Task.Builder<Lag> first = head(() -> Math.sin(job[0] / 20.0)).placement(Placement.SAME_CORE);
        return write(directory, chain(first, 3), job, 100, (rig, host) -> {
            if (job[0] == 59) {
                rig.processor()
                        .strike(Strike.permanent(0, FaultUnit.INT_DIVIDE, new BitDefect(Effect.FLIPPED, 3, 1, 0), 0));
            }
            if (job[0] == 49 || job[0] == 59) {
                host.agent().idle(host.agent().nanoTime() + 5 * MILLISECOND);
            }
        });
    }

    /** One task with three replicas, of which that on this core goes wrong in job 20. */
    static Path withOutvotedLane(Path directory, int core) {
        int[] job = {0};
        Task.Builder<Lag> only = head(() -> Math.sin(job[0] / 20.0))
                .placement(Placement.PARALLEL)
                .replicas(3);
        return write(directory, chain(only, 1), job, 40, (rig, host) -> {
            if (job[0] == 19) {
                rig.processor().strike(Strike.permanent(core, FaultUnit.FLOAT_MULTIPLY, DEFECT, 20 * 10 * MILLISECOND));
            }
        });
    }

    private static Task.Builder<Lag> head(DoubleSupplier sensor) {
        return settings(0).sense(law -> law.in = sensor.getAsDouble());
    }

    private static Task.Builder<Lag> settings(int place) {
        return Task.of("stage " + place, Lag::new)
                .period(Duration.ofMillis(10))
                .placement(Placement.CROSS_CORE)
                .guard(Guard.ON_ERROR);
    }

    /** Each link lets its producer miss one job. */
    private static List<Task<Lag>> chain(Task.Builder<Lag> first, int count) {
        List<Task<Lag>> tasks = new ArrayList<>(List.of(first.build()));
        for (int place = 1; place < count; place++) {
            tasks.add(settings(place)
                    .inputFrom(tasks.get(place - 1), Duration.ofMillis(15), (from, to) -> to.in = from.out)
                    .build());
        }
        return tasks;
    }

    private static Path write(
            Path directory, List<Task<Lag>> tasks, int[] job, int jobs, BiConsumer<Rig, Host> afterEach) {
        Rig rig = Rig.of(4, agent -> {}, tasks.toArray(Task<?>[]::new));
        Host host = rig.newAgent(builder -> builder.journal(directory));
        try (RecoveryAgent agent = host.agent()) {
            for (; job[0] < jobs; job[0]++) {
                rig.processor().pauseUntil(job[0] * 10 * MILLISECOND);
                tasks.forEach(agent::run);
                afterEach.accept(rig, host);
                host.poll();
            }
        }
        return directory;
    }
}
