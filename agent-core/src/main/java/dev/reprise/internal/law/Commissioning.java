package dev.reprise.internal.law;

import dev.reprise.ControlLaw;
import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.recovery.Outcome;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Tries a law before it is trusted: maps its state, checks that its results never vary, records known answers, and
 * warms it. It works on instances of its own, and calls no callback.
 */
public final class Commissioning {

    private static final int MOST_ANSWERS = 31;
    private static final int MOST_ANSWER_WORDS = 400_000;
    private static final int MOST_WARM_JOBS = 8_000;
    private static final int HANDLE_CALLS = 130;
    private static final int TIMINGS = 15;

    /** Long enough for a clock that counts milliseconds to move. */
    private static final long CLOCK_TICK_NANOS = 2_000_000;

    private final Task<?> task;
    private final Supplier<? extends ControlLaw> factory;
    private final Platform platform;
    private final long startedAt;
    private final long budgetNanos;

    private final Exploration explored;
    private final List<Job> jobs;
    private final BitSet sound;

    private Commissioning(Task<?> task, Supplier<? extends ControlLaw> factory, Platform platform, long budgetNanos) {
        this.task = task;
        this.factory = factory;
        this.platform = platform;
        this.budgetNanos = budgetNanos;
        startedAt = platform.nanoTime();
        explored = new Exploration(task, factory, platform::nanoTime);
        jobs = explored.jobs;
        sound = explored.sound;
    }

    /**
     * Commissions a law on the present core, and checks its known answers on each of {@code otherCores}.
     *
     * @param factory makes the replicas: the task's own factory, or a harness's
     * @param budgetNanos about how long to take, warming included; exploring the law may take longer
     * @throws CommissioningException if the law cannot be protected
     */
    public static Commission of(
            Task<?> task,
            Supplier<? extends ControlLaw> factory,
            Platform platform,
            long budgetNanos,
            int... otherCores) {
        try {
            return new Commissioning(task, factory, platform, budgetNanos).run(otherCores);
        } catch (CommissioningException e) {
            throw new CommissioningException("task " + task.name() + ": " + e.getMessage(), e.getCause());
        } catch (RuntimeException e) {
            throw new CommissioningException(
                    "task " + task.name() + ": its factory, samples or SavedState threw " + e, e);
        }
    }

    private Commission run(int[] otherCores) {
        explored.survey.checkConstants();
        if (sound.isEmpty()) {
            throw Refusals.neverCompletes(explored.thrown);
        }
        Mapping mapping = explored.mapping();
        ReplicaPair pair = new ReplicaPair(mapping, factory, task.checkpointInterval());
        long[] initialImage = pair.verified().words().clone();
        Examiner examiner = new Examiner(mapping, factory.get());
        compare(mapping, pair, examiner);
        long comparedAt = platform.nanoTime();
        warm(mapping, pair, examiner);
        platform.pauseUntil(comparedAt + CLOCK_TICK_NANOS);
        recheck(mapping, examiner, Refusals.Check.REPEAT);
        explored.survey.checkConstants();
        Stopwatch stopwatch = new Stopwatch(platform, mapping, pair, jobs.get(sound.nextSetBit(0)));
        long runNanos = stopwatch.run(TIMINGS, startedAt + budgetNanos);
        long answerNanos = stopwatch.median(TIMINGS, startedAt + budgetNanos, round -> examiner.passes(round));
        float[] shareLeft = stopwatch.shareLeft();
        for (int core : otherCores) {
            if (platform.moveTo(core)) {
                recheck(mapping, examiner, Refusals.Check.SECOND_CORE);
            }
        }
        Class<?> type = factory.get().getClass();
        return new Commission(
                factory,
                mapping,
                examiner,
                type.getName(),
                Commission.codeHash(type),
                initialImage,
                runNanos,
                answerNanos,
                shareLeft);
    }

    /** The explored jobs again, on two replicas, which must agree, also after an undo and on a third instance. */
    private void compare(Mapping mapping, ReplicaPair pair, Examiner examiner) {
        Layout layout = mapping.layout();
        int wanted = Math.max(3, Math.min(MOST_ANSWERS, MOST_ANSWER_WORDS / layout.words()));
        int total = sound.cardinality();
        int done = 0;
        for (int i = 0; i < jobs.size(); i++) {
            Job job = jobs.get(i);
            if (!sound.get(i)) {
                // Only to warm the way out of a job that fails.
                pair.run(0, job);
                pair.reset();
                continue;
            }
            requireAgreement(layout, pair, pair.run(0, job), pair.run(1, job), Refusals.Check.TWINS);
            if (!pair.undo(1)) {
                throw Refusals.cannotRebuild(
                        layout,
                        layout.difference(
                                pair.verified().words(), pair.replica(1).image()));
            }
            requireAgreement(layout, pair, Outcome.COMPLETED, pair.run(1, job), Refusals.Check.REPEAT);
            // Not the first job if there is another: a law may allocate in that one alone.
            if (++done * wanted > examiner.answers() * total && (done > 1 || total == 1)) {
                int step = (int) ((examiner.answers() * 0.6180339887 % 1) * mapping.steps());
                int signal = layout.difference(pair.replica(0).image(), examiner.learn(pair.verified(), job, step));
                if (signal >= 0) {
                    throw Refusals.varies(layout, signal, Refusals.Check.REPEAT);
                }
            }
            pair.commit();
        }
    }

    private static void requireAgreement(
            Layout layout, ReplicaPair pair, long first, long second, Refusals.Check check) {
        long failed = Outcome.completed(first) ? second : first;
        if (!Outcome.completed(failed)) {
            throw Refusals.varies(
                    layout, Outcome.kind(failed) == Outcome.Kind.UNMAPPED ? Outcome.detail(failed) : -1, check);
        } else if (!pair.agree()) {
            throw Refusals.varies(layout, pair.difference(), check);
        }
    }

    /** Runs the law, and all that recovery does to it, until the JIT has seen enough or the time is up. */
    private void warm(Mapping mapping, ReplicaPair pair, Examiner examiner) {
        // Whatever the budget, since the JVM spins a class for a method handle at its 128th call, and that allocates.
        Replica spare = pair.replica(0);
        for (int i = 0; i < HANDLE_CALLS; i++) {
            mapping.inputs().read(spare.law(), new long[mapping.inputs().words()], 0);
            mapping.outputs()
                    .write(
                            spare.law(),
                            pair.verified().words(),
                            mapping.layout().firstOutput());
            spare.writeInputs(jobs.get(0));
            examiner.warmHandles(i);
            pair.undo(0);
            spare.graph().capture();
        }
        for (int i = 0; i < MOST_WARM_JOBS && spent() < budgetNanos; i++) {
            int index = i % jobs.size();
            if (index == 0 || !sound.get(index)) {
                pair.reset();
            }
            if (sound.get(index)) {
                pair.run(0, jobs.get(index));
                pair.run(1, jobs.get(index));
                if (i % 4 == 0) {
                    pair.undo(1);
                    examiner.passes(i / 4);
                    pair.commitFrom(0);
                } else {
                    pair.commit();
                }
            }
        }
    }

    private static void recheck(Mapping mapping, Examiner examiner, Refusals.Check check) {
        int signal = examiner.firstWrongSignal();
        if (signal >= 0) {
            throw Refusals.varies(mapping.layout(), signal, check);
        }
    }

    private long spent() {
        return platform.nanoTime() - startedAt;
    }
}
