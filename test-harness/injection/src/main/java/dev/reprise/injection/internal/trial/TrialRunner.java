package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Subject;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.model.Trials;
import dev.reprise.injection.internal.model.WholeSystem;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Operation;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.host.Host;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The trials of one setup. A trial depends on the seed and its number alone. */
public final class TrialRunner implements Trials {
    /** The fault waits for a varying number of cycles, so that it meets the laws in varied states. */
    private static final int LEAST_LEAD_IN = 2;

    private static final int MOST_LEAD_IN = 18;
    private static final int LOGGED_TRIALS = 8;
    private static final int REPLIES_EACH_LATE_ONE = 20;

    private final Setup setup;
    private final VirtualProcessor processor;
    private final List<JudgedTask<?>> judged = new ArrayList<>();
    private final List<TrialStatics> statics = new ArrayList<>();
    private final Rig rig;
    private final Schedule schedule;
    private final List<FaultUnit> units;
    private final int coresInUse;
    private final ClassLoader source;

    /** What the laws do on each unit that has needed a pattern. */
    private final Map<FaultUnit, List<Operation>> operations = new EnumMap<>(FaultUnit.class);

    public TrialRunner(Setup setup, RewritingLoader loader, VirtualProcessor processor) {
        this.setup = setup;
        this.processor = processor;
        source = loader.getParent();
        Subject subject = setup.subject();
        Map<String, JudgedTask<?>> byName = new HashMap<>();
        subject.tasks()
                .forEach(task -> judged.add(
                        new JudgedTask<>(task, setup, processor, name -> Objects.requireNonNull(byName.get(name)))));
        judged.forEach(each -> byName.put(each.task.name(), each));
        List<Task<?>> tasks = judged.stream().<Task<?>>map(each -> each.task).toList();
        List<Supplier<? extends ControlLaw>> twins = twinsOf(subject, loader);
        rig = new Rig(loader, processor, setup.cores(), tasks, setup.agent(), task -> twins.get(tasks.indexOf(task)));
        for (int i = 0; i < tasks.size(); i++) {
            int task = i;
            statics.add(new TrialStatics(
                    rig.law(task),
                    rig.tuning(task),
                    tasks.get(task).factory(),
                    () -> subject.factories(loader.copiesOf(subject.type(), Object.class))
                            .get(task)));
            judged.get(task).judgeAgainst(statics.get(task));
        }
        // A fault in a unit that no law uses would only pad the count of trials.
        units = rig.unitsUsed(IntStream.range(0, tasks.size()).toArray());
        List<Placement> placements = rig.placements();
        coresInUse = IntStream.range(0, tasks.size())
                .map(task -> placements.get(task) == Placement.SAME_CORE
                        ? 1
                        : Math.min(tasks.get(task).replicas(), setup.cores()))
                .max()
                .orElseThrow();
        if (subject instanceof WholeSystem system) {
            schedule = new PlannedSchedule(system, tasks, rig, setup.idleTests());
        } else {
            schedule = new PeriodicSchedule(judged.get(0), rig, setup);
        }
    }

    @Override
    public TrialResult run(long trial, @Nullable Path journal) {
        return run(setup.fault(), trial, journal);
    }

    /** With another fault than the setup's, which saves commissioning the laws again. */
    public TrialResult run(FaultModel model, long trial, @Nullable Path journal) {
        SplittableRandom random = randomOf(trial);
        DrawnFault fault = DrawnFault.draw(model, random, units, coresInUse);
        if (model.patterned()) {
            fault = fault.patternedOn(operations.computeIfAbsent(fault.unit(), this::operationsOn));
        }
        return run(fault, trial, random, journal, null);
    }

    /** They come from trials of their own, with numbers below 0, so that a pattern favours neither a trial's own jobs nor the known answers. */
    private List<Operation> operationsOn(FaultUnit unit) {
        OperandLog log = new OperandLog(setup.subject(), source, unit);
        for (long trial = -LOGGED_TRIALS; trial < 0; trial++) {
            SplittableRandom random = randomOf(trial);
            run(DrawnFault.draw(setup.fault(), random, units, 1), trial, random, null, log);
        }
        return log.operations();
    }

    private SplittableRandom randomOf(long trial) {
        return new SplittableRandom(Hashes.combine(Hashes.mix(setup.seed()), trial));
    }

    /** @param log if there is one, the fault never begins */
    private TrialResult run(
            DrawnFault fault, long trial, SplittableRandom random, @Nullable Path journal, @Nullable OperandLog log) {
        FaultModel model = fault.model();
        int leadIn = random.nextInt(LEAST_LEAD_IN, MOST_LEAD_IN);
        Scoresheet sheet = new Scoresheet();
        Host host = begin(sheet, random.nextLong(), journal);
        delayWorkers(new SplittableRandom(fault.phaseSeed() + 1));
        for (int task = 0; log != null && task < judged.size(); task++) {
            log.follow(task, judged.get(task), rig.law(task));
        }
        int struck = random.nextInt(judged.size());
        MemoryFault memory = new MemoryFault(host, judged.get(struck).task, rig.law(struck), judged.size() > 1);
        try {
            schedule.begin(host, sheet);
            for (long cycle = 0; cycle <= leadIn + setup.jobs() && !rig.hung() && sheet.mishap() == null; cycle++) {
                if (cycle == leadIn && log == null) {
                    long start = cycle * schedule.cycleNanos()
                            + (model.aimed()
                                    ? schedule.busyAt(fault.phase())
                                    : (long) (fault.phase() * (double) schedule.cycleNanos()));
                    if (journal != null) {
                        host.agent()
                                .health()
                                .tasks()
                                .forEach(task -> sheet.tell(processor.now(), task.name() + ' ' + task.coverage()));
                    }
                    sheet.armedFor(start);
                    fault.arm(processor, start, memory, line -> sheet.tell(start, line));
                }
                schedule.run(cycle);
            }
            judged.forEach(JudgedTask::settle);
            processor.suspend();
        } finally {
            host.agent().close();
        }
        Health health = host.agent().health();
        memory.undo();
        statics.forEach(TrialStatics::putBack);
        Mishap mishap = sheet.mishap();
        if (mishap != null) {
            mishap.raise(trial, setup.seed());
        }
        return sheet.result(trial, health, fault, rig.hung());
    }

    @Override
    public boolean isSpoiled() {
        return statics.stream().anyMatch(TrialStatics::isSpoiled);
    }

    /** On any core, faulty or not. The draws are apart from the fault's, so every setting still meets the same faults. */
    private void delayWorkers(SplittableRandom random) {
        long longest = judged.stream()
                        .mapToLong(each -> each.task.deadline().toNanos())
                        .min()
                        .orElseThrow()
                / 2;
        processor.delayReplies(() -> random.nextInt(REPLIES_EACH_LATE_ONE) == 0 ? random.nextLong(longest + 1) : 0);
    }

    /** A system's constructor runs as rewritten code, on a processor that the last trial may have left faulty. */
    private List<Supplier<? extends ControlLaw>> twinsOf(Subject subject, RewritingLoader loader) {
        processor.restart(setup.cores());
        processor.suspend();
        return subject.factories(loader.twinsOf(subject.type(), Object.class));
    }

    private Host begin(Scoresheet sheet, long plantSeed, @Nullable Path journal) {
        List<Task<?>> wired = setup.subject().wired(plantSeed, () -> rig.law(0).randomInputs(plantSeed));
        Host host = rig.newAgent(builder -> {
            builder.onIncident(sheet::heard);
            if (journal != null) {
                builder.journal(journal);
            }
        });
        for (int task = 0; task < judged.size(); task++) {
            judged.get(task).begin(sheet, wired.get(task), host);
        }
        return host;
    }
}
