package dev.reprise.injection.internal.live;

import dev.reprise.Task;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.internal.campaign.CampaignSpec;
import dev.reprise.injection.internal.campaign.Cell;
import dev.reprise.injection.internal.campaign.Key;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Registers;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.selftest.units.NativeUnits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Flips real bits, one in each trial, in the JVMs of one cell. A JVM is struck again until it fails, so damage that shows only later
 * counts against a later flip. The seed chooses the place and the bit, but the moment is the machine's. One thread.
 */
public final class FlipCampaign {
    /** With the default of {@code takeover-after}, this makes 250 ms. */
    private static final long TAKEOVER_NANOS = 150_000_000;

    private static final long FIRST_OUTPUT_NANOS = 10_000_000_000L;

    /** So many JVMs in a row that cannot be struck end the campaign. */
    private static final int MOST_UNSTRUCK = 10;

    /** So that the law's compiled code can be told from the agent's. */
    private static final List<String> STEP_APART =
            List.of("-XX:CompileCommand=quiet", "-XX:CompileCommand=dontinline,*::step");

    private final CampaignSpec spec;

    /** Null if it strikes memory. */
    private final @Nullable Registers registers;

    private final Script<?> script;
    private final List<String> flags;
    private final List<String> arguments = new ArrayList<>();
    private final FlipTrial.Limits limits;

    /** @throws IllegalArgumentException if this system cannot do it, or the law cannot be protected */
    public FlipCampaign(CampaignSpec spec, Cell cell) {
        Tracer.requireSupport(cell.get(Key.FAULT), System.getProperty("os.name"), System.getProperty("os.arch"));
        this.spec = spec;
        registers = cell.get(Key.REGISTERS).isEmpty() ? null : Names.parse(cell.get(Key.REGISTERS), Registers.class);
        Setup setup = cell.setup(spec.loader(), spec.seed(), new HashMap<>());
        flags = setup.fault().kind() == FaultModel.Kind.CODE ? STEP_APART : List.of();
        Task<?> task = Script.task(setup.law()).build();
        script = Script.of(
                setup.law(),
                setup.seed(),
                Workbench.of(Script.agent(task), new NativeUnits(), Task::factory)
                        .law(0));
        arguments.addAll(List.of(spec.classPath(), Long.toString(spec.seed())));
        Stream.of(Key.values()).map(cell::get).forEach(arguments::add);
        limits = new FlipTrial.Limits(
                setup.jobs() * task.period().toNanos(),
                Script.patience(setup.law()).toNanos() + TAKEOVER_NANOS,
                Boolean.parseBoolean(cell.get(Key.STANDBY)));
    }

    /** The longest time without a right output that counts as recovery. */
    public long boundNanos() {
        return limits.boundNanos();
    }

    /** Runs the trials of the spec's shard, and tells of each that has ended. */
    public FlipTally run(Runnable ended) throws IOException {
        FlipTally tally = new FlipTally();
        Tracer tracer = new Tracer();
        int unstruck = 0;
        for (long trial = spec.shard(); trial < spec.trials(); ) {
            try (LiveProcesses deployment = deploy()) {
                start(deployment);
                for (boolean usable = true; usable && trial < spec.trials(); trial += spec.shards()) {
                    SplittableRandom random = new SplittableRandom(Hashes.combine(Hashes.mix(spec.seed()), trial));
                    FlipTrial next =
                            new FlipTrial(deployment, deployment.active().orElseThrow(), limits);
                    String flipped = registers == null
                            ? next.strike(random.nextLong())
                            : next.strike(tracer, Flip.draw(random, registers), random);
                    next.watch();
                    tally.add(next.result(trial, flipped == null ? "an earlier flip" : flipped));
                    usable = !next.hasFailed()
                            && deployment.active().isPresent()
                            && deployment.wire.get(Wire.Word.CONDEMNED) == 0;
                    unstruck = 0;
                    ended.run();
                }
            } catch (FlipTrial.NoFlip e) {
                // Others could be. This one's code has just been reloaded, or a flip has broken what makes the flips.
                if (trial == spec.shard() || ++unstruck == MOST_UNSTRUCK) {
                    throw e;
                }
            }
        }
        return tally;
    }

    LiveProcesses deploy() throws IOException {
        return new LiveProcesses(script, flags, arguments, limits.pair());
    }

    /** Without a fault the outputs must be right, or the judge would blame the flips. */
    private static void start(LiveProcesses deployment) throws IOException {
        deployment.makeReady(() -> false);
        Referee<?> referee = deployment.referee;
        long start = System.nanoTime();
        while (referee.wrong == null
                && referee.rightAt() - start < 0
                && System.nanoTime() - start < FIRST_OUTPUT_NANOS) {
            deployment.look();
        }
        if (referee.wrong != null || referee.rightAt() - start < 0) {
            throw new IllegalArgumentException(
                    "before any flip, "
                            + (referee.wrong == null
                                    ? "no output came for 10 s; the fail-safes' causes were " + referee.causes
                                    : referee.wrong
                                            + ", so the law's results differ between processes, and cannot be judged from outside"));
        }
    }
}
