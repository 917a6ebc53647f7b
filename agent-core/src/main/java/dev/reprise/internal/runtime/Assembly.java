package dev.reprise.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.base.concurrent.WordRing;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.Deployment;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.SharedServices;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.job.ThreadContext;
import dev.reprise.internal.job.ThreadContexts;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.job.lane.Releases;
import dev.reprise.internal.job.lane.SimulatedCarriers;
import dev.reprise.internal.job.lane.Simulator;
import dev.reprise.internal.job.lane.WorkerCarriers;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.job.lane.Workers;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.journal.JournalFeed;
import dev.reprise.internal.journal.JvmFlags;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Splitter;
import dev.reprise.internal.recovery.estimates.EstimatesFile;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.runtime.monitor.AgentBean;
import dev.reprise.internal.runtime.monitor.Notifier;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.standby.Application;
import dev.reprise.internal.standby.Membership;
import dev.reprise.internal.standby.PairSignature;
import dev.reprise.internal.standby.Standby;
import dev.reprise.internal.standby.os.Linux;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.HeapNeed;
import dev.reprise.internal.state.replica.JobInputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an agent from its settings. Besides {@link #start}, it offers a harness the two halves of that, with no threads. */
public final class Assembly {
    /** Contexts are made at the start for this many threads, or for one to each task if that is less. */
    private static final int THREADS_EXPECTED = 8;

    private final AgentBuilder settings;
    private final @Nullable Simulator simulator;
    private Supplier<OperatingSystem> system = Linux::new;

    /** Reading the classes that it covers takes long, and a harness makes many agents of one preparation. */
    private final IdentityHashMap<Preparation, PairSignature> signatures = new IdentityHashMap<>();

    /** @param settings as {@link RecoveryAgent#builder()} gives them */
    public Assembly(RecoveryAgent.Builder settings) {
        this(settings, null);
    }

    /** @param simulator what runs the workers of parallel tasks, in place of threads */
    public Assembly(RecoveryAgent.Builder settings, @Nullable Simulator simulator) {
        this.settings = (AgentBuilder) settings;
        this.simulator = simulator;
    }

    /** For a simulation: gives each agent of a pair its process. */
    public Assembly on(Supplier<OperatingSystem> processes) {
        system = processes;
        return this;
    }

    /** Commissions the tasks and starts an agent, with the units and replicas that a harness may have rewritten. */
    public Agent start(Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        if (settings.journal != null) {
            JvmFlags.require();
        }
        EstimatesFile estimates = openEstimates();
        Preparation preparation;
        Agent agent;
        try {
            preparation = Preparation.prepare(settings, newPool(estimates), units, replicas);
            Rehearsal.once(preparation.selfTest(), settings, placements(preparation));
            agent = assemble(preparation, estimates);
        } catch (OutOfMemoryError e) {
            preparation = null;
            throw HeapNeed.refusal(settings.tasks, e);
        }
        try {
            StartupLog.tell(settings.tasks, preparation, agent.health(), cores().length);
            String name = settings.jmxName;
            agent.services().startThreads(settings, name == null ? () -> {} : AgentBean.register(agent, name));
            if (settings.standby == null) {
                settings.onActive.forEach(Runnable::run);
            } else if (agent.health().role() == Health.Role.STANDBY) {
                Log.of(RecoveryAgent.class)
                        .info(
                                "Another process is active in {}, so this one stands by, and runs no job until it takes over",
                                settings.standby);
            } else if (agent.health().role() == Health.Role.CANDIDATE) {
                Log.of(RecoveryAgent.class)
                        .info(
                                "Another version has {}, so this one is a candidate. It runs in shadow until `reprise pair --promote` gives it the work",
                                settings.standby);
            }
        } catch (RuntimeException | Error e) {
            agent.close();
            throw e;
        }
        return agent;
    }

    /** Commissions the tasks, for any number of agents that run one after another. */
    public Preparation commission(Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        return Preparation.prepare(settings, newPool(null), units, replicas);
    }

    /** Where each task would run. */
    public List<Placement> placements(Preparation preparation) {
        return preparation.deployments(settings).stream()
                .map(Deployment::placement)
                .toList();
    }

    /** Commissions the tasks as they are written, and makes one agent as {@link #assemble(Preparation)} does. */
    public Agent assemble() {
        return assemble(commission(Preparation.NATIVE_UNITS, Task::factory));
    }

    /**
     * An agent that has no threads, logs nothing, and keeps estimates only in a file that is named. The caller does the
     * threads' work through {@link Agent#services}.
     */
    public Agent assemble(Preparation preparation) {
        return assemble(preparation, settings.estimatesFile == null ? null : openEstimates());
    }

    private Agent assemble(Preparation preparation, @Nullable EstimatesFile estimates) {
        RunHeader run = header(preparation);
        Journal journal = null;
        Membership member = null;
        try {
            if (settings.journal != null) {
                JvmFlags.require();
                journal = new Journal(settings.journal, settings.journalBytes, run, settings.standby == null);
            }
            member = settings.standby == null
                    ? null
                    : Membership.join(
                            system.get(),
                            settings.standby,
                            new Application(
                                    signatureOf(preparation),
                                    settings.standbySettings().takeoverNanos(),
                                    run),
                            settings.candidate,
                            settings.tasks,
                            preparation.commissions());
            return wire(run, preparation, estimates, journal, journal == null ? null : journal.feed(), member);
        } catch (RuntimeException | Error e) {
            Optional.ofNullable(journal)
                    .filter(claimed -> settings.standby == null)
                    .ifPresent(Journal::close);
            Optional.ofNullable(member).ifPresent(Membership::close);
            throw e;
        }
    }

    /** @param feed the journal's, or in a rehearsal one that leads nowhere */
    Agent wire(
            RunHeader run,
            Preparation preparation,
            @Nullable EstimatesFile estimates,
            @Nullable Journal journal,
            @Nullable JournalFeed feed,
            @Nullable Membership member) {
        Thrown thrown = new Thrown("The platform, or the agent's own code,");
        Clock clock = new Clock(settings.machine().platform());
        WorkerThreads workerThreads = new WorkerThreads(settings.machine().platform(), clock, thrown);
        List<Deployment> deployments = preparation.deployments(settings);
        Workers workers = workers(
                preparation,
                deployments,
                clock,
                simulator == null ? workerThreads : new SimulatedCarriers(simulator, clock));
        SharedServices shared =
                new SharedServices(clock, workers, new Releases(), member == null ? new StandbyLink() {} : member);
        ThreadContextFactory maker =
                new ThreadContextFactory(settings, run, preparation, shared, newPool(estimates), feed, thrown);
        ThreadContexts contexts = new ThreadContexts(Math.min(settings.tasks.size(), THREADS_EXPECTED), maker);
        Dispatcher dispatcher =
                new Dispatcher(run, settings.tasks, preparation.commissions(), deployments, shared, contexts, thrown);
        reportFirstStates(contexts.first(), preparation.failedCores());
        WordRing fromWatchdog = Notifier.newRing(0, settings.tasks.size());
        maker.rings.add(fromWatchdog);
        Watchdog watchdog = dispatcher.newWatchdog(new Recorder(run, Splitter.WATCHDOG, feed, fromWatchdog::offer));
        List<Thrown> sources = Stream.concat(
                        Stream.of(thrown, maker.testThrew),
                        dispatcher.statuses().stream().map(task -> task.failSafeThrew))
                .toList();
        Notifier notifier = new Notifier(run, maker.rings, sources, maker.cores, estimates, settings.listeners);
        StandbyDuties pair = null;
        if (member != null) {
            Standby standby = new Standby(
                    member,
                    settings.standbySettings(),
                    dispatcher,
                    watchdog,
                    maker.cores,
                    clock,
                    run,
                    settings.machine().platform());
            Optional.ofNullable(estimates).ifPresent(file -> file.saveOnlyWhile(standby::wasLastActive));
            if (journal != null) {
                standby.terms.awaitJournal();
            }
            pair = new StandbyDuties(standby, requireNonNull(settings.standby), run, clock);
        }
        Services services = new Services(dispatcher, watchdog, workers, workerThreads, notifier, journal, pair, thrown);
        workers.start();

        return new Agent(settings.machine().platform(), dispatcher, services, maker.cores, shared.standbyLink());
    }

    private PairSignature signatureOf(Preparation preparation) {
        return signatures.computeIfAbsent(
                preparation, key -> PairSignature.of(settings.tasks, preparation.commissions()));
    }

    private Workers workers(
            Preparation preparation, List<Deployment> deployments, Clock clock, WorkerCarriers carriers) {
        int inputWords = 0;
        List<ScreeningPlan> plans = new ArrayList<>();
        for (int task = 0; task < deployments.size(); task++) {
            CommissionedLaw commission = preparation.commissions().get(task);
            if (deployments.get(task).placement() == Placement.PARALLEL) {
                inputWords = Math.max(
                        inputWords,
                        JobInputs.wordsWith(commission.mapping().inputs().words()));
                Task<?> named = settings.tasks.get(task);
                boolean screens =
                        named.guard() == Guard.AUTO || named.guardActivation().isPresent();
                plans.add(screens ? commission.screening() : ScreeningPlan.NONE);
            }
        }
        ScreeningPlan all = ScreeningPlan.union(plans);
        return new Workers(
                inputWords == 0 || cores().length < 2 ? new int[0] : cores(),
                inputWords,
                () -> new WorkerScreening(
                        preparation.selfTest(), all, settings.machine().guardShare(), clock),
                carriers);
    }

    /** Tells of the cores that an earlier run left out of use, and of those that failed the self-test at start-up. */
    private static void reportFirstStates(ThreadContext context, int failedCores) {
        CorePool pool = context.mover.pool;
        context.reports.report(CoreRecord.Reason.EARLIER_RUN);
        for (int core = 0; core < pool.size(); core++) {
            if ((failedCores & 1 << core) != 0) {
                pool.suspect(pool.core(core), true, 0);
            }
        }
        context.reports.report(CoreRecord.Reason.TEST);
    }

    RunHeader header(Preparation preparation) {
        return Headers.of(settings, preparation, cores());
    }

    private @Nullable EstimatesFile openEstimates() {
        Path file = settings.estimatesFile == null && settings.journal != null
                ? settings.journal.resolve("estimates")
                : settings.estimatesFile;
        return file == null
                ? null
                : new EstimatesFile(file, cores(), settings.machine().platform());
    }

    private CorePool newPool(@Nullable EstimatesFile estimates) {
        CorePool pool = new CorePool(cores(), settings.prior(), settings.diagnosisNanos);
        if (estimates != null) {
            estimates.applyTo(pool);
        }
        return pool;
    }

    private int[] cores() {
        return settings.machine().cores();
    }
}
