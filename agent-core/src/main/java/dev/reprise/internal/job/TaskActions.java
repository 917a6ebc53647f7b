package dev.reprise.internal.job;

import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.recovery.Actions;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Origin;
import dev.reprise.internal.replica.Replica;
import dev.reprise.internal.replica.Replicas;
import dev.reprise.internal.replica.RunEnd;
import java.util.Arrays;

/** One task as recovery sees it: its replicas, its guard and their costs, on the real machine. */
final class TaskActions implements Actions {
    /** The distinct images of one job that are kept for TEM to match. The first two always stay. */
    private static final int KEPT_IMAGES = 4;

    private static final int MOST_JOURNALED_IMAGES = 8;

    final Cost runCost;
    final TaskGuard guard;

    private final int task;
    private final Shared shared;
    private final Machine machine;
    private final Commission commission;
    private final Rules rules;
    private final Replicas pair;
    private final JobInputs job;

    private final Image[] images;
    private final int[] imageIds = new int[KEPT_IMAGES];
    private final long[] latest = new long[2];
    private int distinct;
    private int journaled;
    private long thisRunNanos;

    TaskActions(int task, Shared shared, Commission commission, Rules rules, Replicas pair, JobInputs job) {
        this.task = task;
        this.shared = shared;
        this.machine = shared.machine;
        this.commission = commission;
        this.rules = rules;
        this.pair = pair;
        this.job = job;
        runCost = new Cost(commission.runNanos());
        guard = new TaskGuard(task, shared, commission, runCost);
        images = new Image[rules.protection() == Protection.NONE ? 0 : KEPT_IMAGES];
        Arrays.setAll(images, slot -> commission.mapping().newImage());
    }

    /** Climbs the ladder from the situation that the caller has filled in. True if a result was verified. */
    boolean recover() {
        Ladder ladder = shared.ladder;
        Situation situation = ladder.situation();
        distinct = 0;
        journaled = 0;
        for (int replica = 0; replica < 2; replica++) {
            situation.outcomes[replica] = identify(replica, situation.cores[replica], situation.outcomes[replica]);
        }
        // A job can be longer than most. The quicker run shows that, and is less likely to have been paused.
        thisRunNanos =
                Math.min(situation.endedAt[0] - situation.startedAt, situation.endedAt[1] - situation.endedAt[0]);
        thisRunNanos = Math.min(thisRunNanos, 8 * runCost.nanos());
        situation.guardNanos = guard.cost.nanos();
        situation.moveNanos = machine.move.nanos();
        long[] poolBefore = shared.reports.saved();
        ladder.tape().record(this);
        boolean verified = ladder.climb(rules);
        shared.recorder.episode(task, job.number, ladder, poolBefore, machine.pool);
        RecoveryResult resolution = ladder.resolution();
        if (resolution.retryEnd == RecoveryResult.RetryEnd.DEADLINE) {
            guard.cost.relax();
        }
        if (verified && resolution.spare >= 0 && pair.repair()) {
            guard.keepWitness(
                    pair.verified().image,
                    job,
                    pair.replica(resolution.winner).image().seal());
        }
        for (int core = 0; core < machine.pool.size(); core++) {
            if (core == resolution.culprit || shared.reports.changed(core)) {
                shared.tester.erred(core, guard, rules.guard() != Guard.NEVER);
            }
        }
        return verified;
    }

    @Override
    public long now() {
        return machine.now();
    }

    @Override
    public void pauseUntil(long time) {
        machine.pauseUntil(time);
    }

    @Override
    public boolean moveTo(int core) {
        return machine.moveTo(core);
    }

    @Override
    public boolean guard() {
        return guard.passes();
    }

    @Override
    public int resumeStep(int replica, Origin origin) {
        return pair.replica(replica).resumeStep(RunEnd.step(latest[replica]), origin);
    }

    @Override
    public long runNanos(int fromStep) {
        return (long) Math.ceil(
                (double) Math.max(runCost.nanos(), thisRunNanos) * commission.shareLeft()[fromStep]);
    }

    @Override
    public long run(int replica, int fromStep) {
        long outcome;
        if (fromStep > 0) {
            outcome = pair.replica(replica).resume(job, fromStep);
        } else {
            pair.discard(replica);
            outcome = pair.runOn(machine.here(), replica, job);
        }
        return identify(replica, machine.here(), outcome);
    }

    /** Numbers a completed run's image, and journals what is new. */
    private long identify(int replica, int core, long raw) {
        Replica run = pair.replica(replica);
        int before = distinct;
        long outcome = RunEnd.completed(raw) ? RunEnd.of(RunEnd.Kind.COMPLETED, 0, idOf(run.image())) : raw;
        boolean news = RunEnd.completed(raw) ? distinct > before : journaled < 2 || outcome != latest[replica];
        if (news
                && shared.recorder.journaling()
                && journaled++ < MOST_JOURNALED_IMAGES
                && (RunEnd.completed(raw) || run.captureWreckage())) {
            shared.recorder.image(task, job.number, replica, core, outcome, run.image());
        }
        latest[replica] = outcome;
        return outcome;
    }

    private int idOf(Image image) {
        for (int slot = 0; slot < Math.min(distinct, KEPT_IMAGES); slot++) {
            if (Arrays.equals(images[slot].words, 0, images[slot].length, image.words, 0, image.length)) {
                return imageIds[slot];
            }
        }
        int slot = distinct < KEPT_IMAGES ? distinct : 2 + distinct % (KEPT_IMAGES - 2);
        images[slot].copyFrom(image);
        imageIds[slot] = ++distinct;
        return distinct;
    }
}
