package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.units.Fma;
import dev.reprise.internal.state.clock.JavaAgent;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.code.Reach;
import dev.reprise.internal.state.code.UnitsUsed;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SharedConstant;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.KnownNames;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.OutputWriter;
import dev.reprise.internal.state.replica.Payload;
import dev.reprise.internal.state.replica.Refusals;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries a law before it is trusted: surveys its state, proves that its results never vary, records known answers, and warms it. It works
 * on instances of its own, and calls no callback. Only the warming depends on the machine's speed.
 */
public final class Commissioning {
    private static final int JOBS = 256;
    private static final int MOST_WARM_JOBS = 2_000;
    private static final int HANDLE_CALLS = 130;
    private static final int TIMINGS = 15;
    private static final int MOST_NAMES = 1024;
    /** Long enough for a clock that counts milliseconds to move. */
    private static final long CLOCK_TICK_NANOS = 2_000_000;

    private final Task<?> task;
    private final Supplier<? extends ControlLaw> factory;
    private final Platform platform;
    private final long until;
    private final FieldRoleAnalysis casting;
    private final Survey survey;
    private final Layout callbacks;

    /** Surveys the law. */
    private Commissioning(
            Task<?> task,
            Supplier<? extends ControlLaw> factory,
            Platform platform,
            long until,
            long epochMillis,
            FieldRoleAnalysis casting) {
        this.task = task;
        this.platform = platform;
        this.until = until;
        this.casting = casting;
        survey = new Survey(factory, casting.roles, new Dictionary(), casting, new LawClock(epochMillis));
        this.factory = survey.factory;
        callbacks = callbacksLayout();
        InputGenerator generator = new InputGenerator(task, survey.mapping(), callbacks);
        for (int job = 0; job < JOBS; job++) {
            beat();
            generator.ran(survey.run(generator.next()));
        }
        survey.finish();
    }

    /** For a law that is tried alone, on the present core and today. */
    public static CommissionedLaw of(
            Task<?> task,
            Supplier<? extends ControlLaw> factory,
            Platform platform,
            long budgetNanos,
            boolean mayBeParallel) {
        return of(task, factory, platform, budgetNanos, mayBeParallel, System.currentTimeMillis(), new int[0]);
    }

    /**
     * Commissions a law on the present core, and checks its known answers on each of {@code otherCores}.
     *
     * @param factory makes the replicas: the task's own factory, or a harness's
     * @param budgetNanos about how long to take, warming included; trying the law may take longer
     * @param mayBeParallel whether to find out if the law may run on other threads, though its task does not ask for that
     * @param epochMillis the date at the law's time 0
     * @throws CommissioningException if the law cannot be protected
     */
    public static CommissionedLaw of(
            Task<?> task,
            Supplier<? extends ControlLaw> factory,
            Platform platform,
            long budgetNanos,
            boolean mayBeParallel,
            long epochMillis,
            int[] otherCores) {
        long until = platform.nanoTime() + budgetNanos;
        CommissioningException first = null;
        try {
            // Whether a library's transient fields are state shows only by trying.
            for (FieldRoles.Transients transients : FieldRoles.Transients.values()) {
                Commissioning attempt =
                        survey(task, factory, platform, until, epochMillis, new FieldRoleAnalysis(task, transients));
                try {
                    return attempt.run(mayBeParallel, otherCores);
                } catch (CommissioningException e) {
                    first = first == null ? e : first;
                    if (Catalog.doubtfulFields(attempt.survey.sharing.classes()).isEmpty()) {
                        break;
                    }
                }
            }
        } catch (CommissioningException e) {
            first = first == null ? e : first;
        } catch (RuntimeException | StackOverflowError e) {
            first = new CommissioningException("its factory, samples or SavedState threw " + e, e);
        }
        throw new CommissioningException(
                "task " + task.name() + ": " + requireNonNull(first).getMessage(), first.getCause());
    }

    private static Commissioning survey(
            Task<?> task,
            Supplier<? extends ControlLaw> factory,
            Platform platform,
            long until,
            long epochMillis,
            FieldRoleAnalysis casting) {
        while (true) {
            try {
                return new Commissioning(task, factory, platform, until, epochMillis, casting);
            } catch (FieldRoleAnalysis.Changed e) {
                // Each time settles one more field, so this ends.
                Thread.onSpinWait();
            }
        }
    }

    private CommissionedLaw run(boolean mayBeParallel, int[] otherCores) {
        casting.requireAllFound(survey.shared().all());
        survey.sharing.requireUnchanged();
        if (survey.sound.isEmpty()) {
            throw Refusals.neverCompletes(
                    survey.thrown, survey.malformed, task.samples().isPresent());
        }
        requireNoHiddenPlace();
        Mapping mapping = layOut();
        task.frameId().ifPresent(id -> Payload.requireFit(mapping.outputs()));
        try {
            return prove(mapping, mayBeParallel, otherCores);
        } catch (Refusals.Varies varies) {
            SortedMap<String, SortedSet<String>> clocks = survey.shared().reach.callsOutTo(Refusals.CLOCKS);
            clocks.keySet().removeIf(call -> JavaAgent.isLoaded() && call.matches(LawClock.REDIRECTED));
            throw Refusals.explain(
                    varies,
                    clocks,
                    varies.check == Refusals.Check.INITIAL ? List.of() : staticsThatChange(),
                    mapping.layout());
        }
    }

    /** By types and bytecode, since a law may begin to use them after any number of jobs. */
    private void requireNoHiddenPlace() {
        survey.cursors.unknown().ifPresent(field -> {
            throw Refusals.unknownCursor(field);
        });
        Reach reach = survey.shared().reach;
        String ofBuffers = "java\\.nio\\.\\w*Buffer\\.";
        survey.sharing
                .shared
                .uses
                .fieldGiven("java\\.util\\.[\\w.]*Set\\.(head|tail|sub|descending)Set")
                .filter(key -> !casting.roles.scratch().contains(key))
                .ifPresent(key -> {
                    throw Refusals.setView(key);
                });
        if (!survey.cursors.anyBuffer()) {
            return;
        } else if (!reach.callsOutTo(ofBuffers + "reset").isEmpty()) {
            throw Refusals.bufferMark();
        } else if (!reach.callsOutTo(ofBuffers + "(slice|alignedSlice|duplicate|as\\w+Buffer)")
                .isEmpty()) {
            survey.cursors.couldHoldSlice().ifPresent(field -> {
                throw Refusals.bufferSlice(field);
            });
        }
    }

    private CommissionedLaw prove(Mapping mapping, boolean mayBeParallel, int[] otherCores) {
        Class<?> type = mapping.layout().catalog.law();
        ReplicaSet replicas = new ReplicaSet(mapping, factory, 2, task.checkpointInterval());

        boolean parallel = task.placement() == Placement.PARALLEL;
        StaticWatch statics = new StaticWatch(survey.shared());
        new DeterminismCheck(survey, mapping, replicas, factory.get()).run(statics, this::beat);
        if (parallel) {
            ThreadFitness.require(survey.sharing, statics.changed());
        }
        String oneThread =
                mayBeParallel ? ThreadFitness.obstacle(survey, statics.changed(), factory) : ThreadFitness.UNTRIED;

        List<JobInputs> sound = survey.sound.stream().mapToObj(survey.jobs::get).toList();
        KnownAnswers knownAnswers = new KnownAnswers(mapping, factory.get(), sound, this::beat);
        long provedAt = platform.nanoTime();
        HiddenStateSearch search = new HiddenStateSearch(mapping, replicas, sound);
        search.run(task.samples().isEmpty() || !statics.changed().isEmpty(), this::beat);
        SharedDataAnalysis sharing = new SharedDataAnalysis(task, survey, statics);
        sharing.requireNoResultRestsOnWrites(search, this::beat);
        SharedData shared = sharing.data();
        knownAnswers.learnedUnder(shared.tunables.version());
        warm(mapping, replicas, knownAnswers);
        platform.pauseUntil(provedAt + CLOCK_TICK_NANOS);
        recheck(knownAnswers, Refusals.Check.REPEAT);
        Stopwatch stopwatch = new Stopwatch(platform, mapping, replicas, sound.get(0));
        long runNanos = stopwatch.run(TIMINGS, until);
        long answerNanos = stopwatch.median(TIMINGS, until, round -> knownAnswers.passes(round));
        float[] shareLeft = stopwatch.shareLeft();
        for (int core : otherCores) {
            if (platform.moveTo(core)) {
                recheck(knownAnswers, Refusals.Check.SECOND_CORE);
            }
        }
        return new CommissionedLaw(
                factory,
                mapping,
                knownAnswers,
                shared,
                type.getName(),
                CommissionedLaw.codeHash(type),
                factsOf(mapping, replicas.initial().image, shared, sharing, statics, oneThread),
                runNanos,
                answerNanos,
                shareLeft,
                ScreeningPlan.NONE);
    }

    private StateFacts factsOf(
            Mapping mapping,
            Image initial,
            SharedData shared,
            SharedDataAnalysis sharing,
            StaticWatch statics,
            @Nullable String oneThread) {
        Reach reach = survey.shared().reach;
        return new StateFacts(
                casting.roles.withTables(mapping.layout().tables),
                survey.jobsThatTaught(),
                initial.copy(),
                shared.tunables.image().copy(),
                Stream.concat(
                                mapping.layout().catalog.flagsNeeded(survey.sharing.classes()).stream(),
                                Stream.of(Refusals.JAVA_AGENT)
                                        .filter(flag -> mapping.clock().wasRead()))
                        .toList(),
                Warnings.of(survey.sharing, statics.changed()),
                Set.copyOf(survey.sharing.classes()),
                reach.codeHashes(),
                shared.constants().stream()
                        .filter(constant -> survey.shared().isOwn(constant.field()))
                        .collect(Collectors.toMap(
                                constant -> constant.name,
                                SharedConstant::describe,
                                (one, other) -> one,
                                TreeMap::new)),
                sharing.writtenKeys(),
                UnitsUsed.by(reach, Fma.IN_HARDWARE),
                oneThread);
    }

    /** The layout for good: with its tables, its limit, and room for the states that were met. */
    private Mapping layOut() {
        Mapping first = survey.mapping();
        Layout layout = TableFinder.find(survey, factory.get(), this::beat);
        Graph usual = survey.last();
        SizeHint room = survey.room();
        if (!layout.tables.isEmpty()) {
            Replica replica = new Replica(first.with(layout), factory.get(), -1);
            replica.run(survey.jobs.get(survey.sound.nextSetBit(0)));
            usual = replica.graph();
            room = SizeHint.SMALL
                    .toFit(
                            room.words() - usual.tables().words(),
                            room.objects() - usual.tables().objects())
                    .toFit(usual.current());
        }
        layout = layout.withRoom(room).withLimit(task.stateLimit());
        List<String> names = new ArrayList<>(new Differences(first).paths(usual.image(), MOST_NAMES));
        Stream.of(layout.inputs, layout.outputs)
                .forEach(pins -> pins.signals().forEach(signal -> names.add(signal.name())));

        Layout ports = callbacks.equals(first.layout())
                ? layout
                : callbacks.withTables(layout.tables).withRoom(room).withLimit(task.stateLimit());
        return new Mapping(layout, ports, first.steps(), new KnownNames(names), first.clock());
    }

    /** A harness rewrites the replicas' classes alone, so the callbacks' are others of the same names. */
    private Layout callbacksLayout() {
        Layout layout = survey.mapping().layout();
        if (task.factory().get().getClass() == layout.catalog.law()) {
            return layout;
        }
        return new Survey(task.factory(), casting.roles, layout.catalog.dictionary, graph -> {})
                .mapping()
                .layout();
    }

    /** The names of the static fields that a few jobs change, the libraries' included. */
    private List<String> staticsThatChange() {
        Replica replica = new Replica(survey.mapping(), factory.get(), -1);
        StaticWatch statics = new StaticWatch(survey.shared());
        for (int job = 0; job < JOBS; job++) {
            beat();
            replica.run(survey.jobs.get(job));
            if (Integer.bitCount(job + 1) == 1) {
                statics.look();
            }
        }
        return statics.changed();
    }

    /** Runs the law, and all that recovery does to it, until the JIT has seen enough or the time is up. */
    private void warm(Mapping mapping, ReplicaSet replicas, KnownAnswers knownAnswers) {
        // Whatever the budget, since the JVM spins a class for a method handle at its 128th call, and that allocates.
        Replica spare = replicas.replica(0);
        replicas.reset();
        for (int i = 0; i < HANDLE_CALLS; i++) {
            beat();

            knownAnswers.passes(i);
            knownAnswers.instance.putBack(false);
            replicas.undo(0);
            spare.writeInputs(survey.jobs.get(0));
        }
        Object port = task.factory().get();
        OutputWriter outputs = new OutputWriter(mapping.callbacks(), port);
        Graph rest = mapping.callbacks().restOf(port);
        ObjectOutputs objects = new ObjectOutputs(mapping.layout());
        objects.firstInvalid(replicas.initial().image);
        for (int i = 0; i < HANDLE_CALLS; i++) {
            mapping.callbacks().inputs.read(port, new long[mapping.inputs().words()], 0);
            outputs.writePlain(replicas.initial().image.words, 0);
            if (mapping.outputs().hasObjects()) {
                outputs.writeObjects(objects.image, null);
            }
            rest.capture();
        }
        for (int i = 0; i < MOST_WARM_JOBS && platform.nanoTime() - until < 0; i++) {
            int index = i % JOBS;
            if (index == 0 || !survey.sound.get(index)) {
                replicas.reset();
            }
            JobInputs job = survey.jobs.get(index);
            if (survey.sound.get(index) && (replicas.run(0, job) | replicas.run(1, job)) == RunEnd.COMPLETED) {
                if (i % 4 == 0) {
                    replicas.undo(1);
                    knownAnswers.passes(i / 4);
                    replicas.commit(0b01);
                } else {
                    replicas.commit(replicas.all());
                }
            }
        }
    }

    private static void recheck(KnownAnswers knownAnswers, Refusals.Check check) {
        String path = knownAnswers.firstWrongSignal();
        if (path != null) {
            throw Refusals.varies(path, check);
        }
    }

    /** A simulated processor takes code that never reads the clock for a hang. */
    private void beat() {
        platform.nanoTime();
    }
}
