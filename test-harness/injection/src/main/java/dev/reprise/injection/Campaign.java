package dev.reprise.injection;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.Recording;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.Wiring;
import dev.reprise.injection.system.TaskSystem;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/**
 * Runs a law under the production agent, on simulated cores with one fault in each trial, and counts what reaches the
 * actuator. One thread at a time may call it; {@link #run} starts threads of its own, and waits for them.
 *
 * <pre>{@code
 * Campaign.of(Brake.class).task(task -> task.placement(Placement.CROSS_CORE))
 *         .fault(Fault.permanent()).run().assertNoWrongOutput();
 * }</pre>
 *
 * <p>With the system property {@code reprise.trial} set to a number, {@link #run} runs that trial alone. With {@code
 * reprise.journal} set to a directory too, it keeps the trial's journal there.
 *
 * @param <L> the law
 */
public final class Campaign<L extends ControlLaw> {
    private final SetupBuilder<L> builder;
    private long trials = 1_000;

    private Campaign(SetupBuilder<L> builder) {
        this.builder = builder;
    }

    /** Starts to describe a campaign. The law needs a constructor without arguments, since it is loaded again. */
    public static <L extends ControlLaw> Campaign<L> of(Class<L> law) {
        return new Campaign<>(new SetupBuilder<>(law));
    }

    /**
     * Starts to describe a campaign on several tasks, which one thread runs by their plan. Their own callbacks are the plant, so it takes
     * no {@link #plant} and no {@code inputs}; {@link #task} changes each of them; and {@link #jobs} counts cycles of the plan.
     */
    public static Campaign<ControlLaw> ofSystem(Class<? extends TaskSystem> system) {
        return new Campaign<>(SetupBuilder.ofSystem(requireNonNull(system, "system")));
    }

    /**
     * Changes the task's settings, from its defaults, a period of 1 ms and a hang timeout of five periods. Its three
     * callbacks are not used.
     */
    public Campaign<L> task(Consumer<Task.Builder<L>> settings) {
        builder.eachTask(requireNonNull(settings, "settings"));
        return this;
    }

    /**
     * Changes the agent's settings, other than its tasks, platform and files. Called for each trial, on several threads
     * at once.
     */
    public Campaign<L> agent(Consumer<RecoveryAgent.Builder> settings) {
        builder.agent(requireNonNull(settings, "settings"));
        return this;
    }

    /**
     * Closes the loop, with a new plant for each trial from that trial's seed. Otherwise inputs come from their ranges.
     * Several threads call {@code plants} at once.
     */
    public Campaign<L> plant(LongFunction<? extends Plant<L>> plants) {
        builder.plant(trialSeed -> {
            Plant<L> made = plants.apply(trialSeed);
            return new Wiring<>(made::sense, made::actuate, made::failSafe);
        });
        return this;
    }

    /** Takes the inputs from a recording, one element for each job, in a loop. Commissioning takes them too. */
    public <T> Campaign<L> inputs(List<T> recording, BiConsumer<L, T> writer) {
        List<T> rows = List.copyOf(recording);
        if (rows.isEmpty()) {
            throw new IllegalArgumentException("the recording is empty");
        }
        builder.task().samples((instance, job) -> writer.accept(instance, rows.get(job % rows.size())));
        builder.plant(trialSeed -> {
            int[] next = {Math.floorMod(trialSeed, rows.size())};
            return new Wiring<>(
                    instance -> writer.accept(instance, rows.get(next[0]++ % rows.size())),
                    instance -> {},
                    instance -> {});
        });
        return this;
    }

    /**
     * Takes the inputs, objects included, from the law's jobs in a journal's last run, in a loop. Commissioning takes them too.
     *
     * @throws IllegalArgumentException if the journal has no job of this law, or the law's inputs have changed since
     */
    public Campaign<L> inputs(Path journal) {
        builder.inputs(Recording.read(journal, builder.lawClass()));
        return this;
    }

    /** Sets the fault. The default is {@link Fault#permanent()}. */
    public Campaign<L> fault(Fault fault) {
        builder.fault(requireNonNull(fault, "fault").model);
        return this;
    }

    /** Sets the number of simulated cores. The default is 2. */
    public Campaign<L> cores(int cores) {
        builder.cores(cores);
        return this;
    }

    /** Sets how many jobs a trial runs after its fault begins. The default is 20. */
    public Campaign<L> jobs(int jobs) {
        builder.jobs(jobs);
        return this;
    }

    /** Sets the number of trials. The default is 1,000. */
    public Campaign<L> trials(long trials) {
        if (trials < 1) {
            throw new IllegalArgumentException("trials must be at least 1, but is " + trials);
        }
        this.trials = trials;
        return this;
    }

    /** Sets the seed. The default is 1. */
    public Campaign<L> seed(long seed) {
        builder.seed(seed);
        return this;
    }

    /** Lends the agent the time between jobs for test tasks, as an executive does. By default it gets none. */
    public Campaign<L> idleTests(boolean lend) {
        builder.idleTests(lend);
        return this;
    }

    /**
     * Runs the trials, on every processor.
     *
     * @throws IllegalArgumentException if the law cannot be protected
     * @throws IllegalArgumentException if the plant throws, or a job fails safe for a reason that is not the fault
     * @throws AssertionError if an assertion in the plant fails
     */
    public CampaignResult run() {
        Setup setup = builder.build();
        Long only = Long.getLong("reprise.trial");
        try (Lab lab = new Lab()) {
            if (only == null) {
                return new CampaignResult(setup, lab.run(setup, 0, 1, trials));
            }
            String journal = System.getProperty("reprise.journal");
            Tally tally = new Tally();
            tally.add(lab.runOne(setup, only, journal == null ? null : Path.of(journal)));
            return new CampaignResult(setup, tally);
        }
    }
}
