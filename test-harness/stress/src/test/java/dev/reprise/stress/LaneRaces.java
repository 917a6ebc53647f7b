package dev.reprise.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.base.concurrent.Wakeup;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.GuardShare;
import dev.reprise.internal.job.lane.Waiter;
import dev.reprise.internal.job.lane.Worker;
import dev.reprise.internal.job.lane.WorkerCarrier;
import dev.reprise.internal.job.lane.WorkerCarriers;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.job.lane.Workers;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The hand-offs between the task's thread and a worker. Any outcome that is not listed fails. */
public final class LaneRaces {
    private static final Task<Echo> TASK = Task.of("echo", Echo::new)
            .period(Duration.ofSeconds(1))
            .placement(Placement.PARALLEL)
            .build();
    private static final Mapping MAPPING =
            Commissioning.of(TASK, Echo::new, Platform.unpinned(), 0, false).mapping();
    private static final SelfTest SELF_TEST =
            SelfTest.calibrate(new NativeUnits()).orElseThrow();
    private static final long HANG_NANOS = 1_000;

    private LaneRaces() {}

    /** Its inputs and outputs span several cache lines. */
    static final class Echo implements ControlLaw {
        @Input
        final long[] in = new long[24];

        @Output
        final long[] out = new long[24];

        @Override
        public void step(Tick tick) {
            System.arraycopy(in, 0, out, 0, in.length);
        }
    }

    /** One lane and its workers, whose threads are the actors. */
    private static final class Rig implements WorkerCarriers, WorkerCarrier {
        final AtomicInteger made = new AtomicInteger();
        final ReplicaSet replicas = new ReplicaSet(
                MAPPING,
                () -> {
                    made.incrementAndGet();
                    return new Echo();
                },
                TASK,
                true);
        final SealedInputs inputs = new SealedInputs(MAPPING, replicas.repairs);
        final List<Worker> carried = new CopyOnWriteArrayList<>();
        final Workers workers = new Workers(
                new int[] {0},
                JobInputs.wordsWith(MAPPING.inputs().words()),
                () -> new WorkerScreening(
                        SELF_TEST, ScreeningPlan.NONE, GuardShare.UNTHROTTLED, new Clock(Platform.unpinned())),
                this);
        final WorkerLane lane = new WorkerLane(1, replicas, inputs, MAPPING, HANG_NANOS, workers);

        /** Every input is the job's number. The first word is the array's length. */
        void submit(long job) {
            long[] words = inputs.first().inputs;
            Arrays.fill(words, job);
            words[0] = words.length - 1;
            inputs.seal();
            if (lane.aim(0, false, 0)) {
                lane.submit(job);
            }
        }

        /** The first and the last output of a job, if it has ended. */
        String result(long job) {
            long end = lane.poll(job);
            if (end != RunEnd.COMPLETED) {
                return end == WorkerLane.PENDING ? "pending" : "failed";
            }
            long[] words = lane.result().words;
            return words[1] + " " + words[24];
        }

        Worker latest() {
            return carried.get(carried.size() - 1);
        }

        static boolean serve(Worker worker) {
            boolean ordered = worker.hasOrder();
            if (ordered) {
                worker.work();
                worker.reply(true);
            }
            return ordered;
        }

        /** Job 1 has been run and not answered, for longer than the hang timeout. */
        Worker hang() {
            submit(1);
            latest().work();
            workers.watch(0);
            workers.watch(HANG_NANOS);
            return latest();
        }

        @Override
        public WorkerCarrier carry(Worker worker) {
            carried.add(worker);
            return this;
        }

        @Override
        public Waiter newWaiter() {
            throw new UnsupportedOperationException("the actors poll, and never wait");
        }

        @Override
        public void close() {}

        @Override
        public void start() {}

        @Override
        public void wake() {}

        @Override
        public void demote() {}

        @Override
        public boolean hasEnded() {
            return true;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One task's thread gets the worker")
    public static class HeavyTwoThreadsClaimAWorker {
        private final Rig rig = new Rig();
        private final WorkerLane other = new WorkerLane(0, rig.replicas, rig.inputs, MAPPING, HANG_NANOS, rig.workers);

        @Actor
        public void task(ZZ_Result result) {
            result.r1 = rig.lane.aim(0, false, 0);
        }

        @Actor
        public void otherTask(ZZ_Result result) {
            result.r2 = other.aim(0, false, 0);
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = "7 7",
            expect = ACCEPTABLE,
            desc = "The worker sees the whole order, and the task's thread the whole reply")
    public static class HeavyOrderAndReply {
        private static final int LOOKS = 20_000;
        private final Rig rig = new Rig();
        private final Worker worker = rig.latest();
        private String seen = "pending";

        @Actor
        public void task() {
            rig.submit(7);
            for (int look = 0; look < LOOKS && seen.equals("pending"); look++) {
                seen = rig.result(7);
            }
        }

        @Actor
        public void worker() {
            for (int look = 0; look < LOOKS && !Rig.serve(worker); look++) {
                Thread.onSpinWait();
            }
        }

        @Arbiter
        public void rest(L_Result result) {
            Rig.serve(worker);
            result.r1 = seen.equals("pending") ? rig.result(7) : seen;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"kept 1 1", "abandoned pending, then pending, then 2 2"},
            expect = ACCEPTABLE,
            desc = "An abandoned lane's late result is never taken")
    public static class HeavyLateResultOfAnAbandonedLane {
        private final Rig rig = new Rig();
        private final Worker hung = rig.hang();
        private boolean abandoned;

        @Actor
        public void task() {
            abandoned = rig.lane.poll(1) == WorkerLane.PENDING && rig.lane.isLost();
            if (abandoned) {
                rig.lane.abandon();
            }
        }

        @Actor
        public void worker() {
            hung.reply(true);
        }

        @Arbiter
        public void nextJob(L_Result result) {
            String story = (abandoned ? "abandoned " : "kept ") + rig.result(1);
            if (abandoned) {
                rig.workers.renew();
                rig.lane.takeReplacement();
                rig.submit(2);
                story += ", then " + rig.result(2);
                Rig.serve(rig.latest());
                story += ", then " + rig.result(2);
            }
            result.r1 = story;
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "0", expect = ACCEPTABLE, desc = "No second replica is made for one that was lost")
    public static class HeavyReplacementIsTakenOnce {
        private final Rig rig = new Rig();
        private final int made;

        public HeavyReplacementIsTakenOnce() {
            rig.hang();
            rig.lane.abandon();
            rig.workers.renew();
            made = rig.made.get();
        }

        @Actor
        public void task() {
            rig.lane.takeReplacement();
        }

        @Actor
        public void background() {
            for (int poll = 0; poll < 50; poll++) {
                rig.workers.renew();
            }
        }

        @Arbiter
        public void count(L_Result result) {
            result.r1 = rig.made.get() - made;
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The waiter sees the word, or is woken")
    public static class NoWakeUpIsLost {
        private final Wakeup bell = new Wakeup();
        private final AtomicInteger word = new AtomicInteger();

        @Actor
        public void writer(ZZ_Result result) {
            word.setRelease(1);
            result.r1 = bell.ring();
        }

        @Actor
        public void waiter(ZZ_Result result) {
            bell.listen();
            result.r2 = word.getAcquire() == 1;
        }
    }
}
