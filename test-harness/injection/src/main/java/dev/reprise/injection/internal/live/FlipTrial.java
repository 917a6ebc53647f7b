package dev.reprise.injection.internal.live;

import dev.reprise.Failure;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One flip, and all that the judge sees until the deployment is ready for the next. */
final class FlipTrial {
    private static final long AIM_NANOS = 30_000_000_000L;

    /** Outputs that come back too late are waited for this long, to measure the gap. */
    private static final long OVERTIME_NANOS = 2_000_000_000;

    private static final int MOST_STORY_LINES = 3;

    private final LiveProcesses deployment;
    private final Referee<?> referee;
    private final Wire wire;
    private final Limits limits;
    private final ChildJvm struck;
    private final long recoveries;
    private final long printed;

    /**
     * @param settleNanos for how long after a flip right outputs must go on
     * @param boundNanos the longest gap that counts as recovery
     */
    record Limits(long settleNanos, long boundNanos, boolean pair) {}

    FlipTrial(LiveProcesses deployment, ChildJvm struck, Limits limits) throws IOException {
        this.deployment = deployment;
        this.struck = struck;
        this.limits = limits;
        referee = deployment.referee;
        wire = deployment.wire;
        recoveries = wire.get(Wire.Word.RECOVERIES) + wire.get(Wire.Word.REPAIRS);
        printed = struck.outputBytes();
        referee.forget();
    }

    /** Null if the deployment has failed, by an earlier flip, before this one could be made. */
    @Nullable
    String strike(Tracer tracer, Flip flip, RandomGenerator random) throws IOException {
        try {
            for (long start = System.nanoTime(); System.nanoTime() - start < AIM_NANOS; referee.look()) {
                List<Map.Entry<Integer, String>> threads = jobThreads();
                if (hasFailed() || threads.isEmpty()) {
                    return null;
                }
                Map.Entry<Integer, String> thread = threads.get(random.nextInt(threads.size()));
                deployment.hurry();
                LockSupport.parkNanos(random.nextLong(100_000, 1_000_000));
                // A fault in sense is a fault of the sensor.
                if (tracer.flip(
                        thread.getKey(),
                        flip,
                        () -> !thread.getValue().equals(Victim.THREAD) || wire.get(Wire.Word.SENSING) == 0)) {
                    return flip + " in " + thread.getValue();
                }
            }
        } finally {
            deployment.calm();
        }
        throw new NoFlip("no thread was found inside a job for 30 s; is the machine too busy?");
    }

    /** The same for a flip in memory, which the process makes itself. The jobs then run back to back through all the inputs, so that they meet it. */
    @Nullable
    String strike(long seed) throws IOException {
        boolean ordered = struck.order(Long.toString(seed));
        for (long start = System.nanoTime(); System.nanoTime() - start < AIM_NANOS; deployment.look()) {
            // A process that is gone has printed all that it will.
            boolean over = !ordered || hasFailed() || !struck.isAlive();
            for (String line : struck.output(printed).lines().toList()) {
                if (line.startsWith(MemoryFlips.NOTHING)) {
                    throw new NoFlip("there is " + line);
                } else if (line.startsWith(MemoryFlips.FLIPPED)) {
                    for (long last = referee.job() + Script.ROWS;
                            referee.job() < last && !hasFailed();
                            deployment.look()) {
                        wire.set(Wire.Word.HURRY_UNTIL, last);
                    }
                    return line.substring(MemoryFlips.FLIPPED.length());
                }
            }
            if (over) {
                return null;
            }
        }
        throw new NoFlip("a JVM has not made its flip in 30 s: " + struck.output(printed));
    }

    /** A JVM cannot be struck, though its outputs go on. */
    static final class NoFlip extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        NoFlip(String why) {
            super(why);
        }
    }

    /** Watches until right outputs flow from a process that is not crashing, and has its standby; or until they never will. */
    void watch() throws IOException {
        long settledAt = System.nanoTime() + limits.settleNanos();
        while (!hasFailed() && (referee.rightAt() - settledAt < 0 || isEnding())) {
            deployment.look();
        }
        if (!hasFailed()) {
            deployment.makeReady(this::hasFailed);
        }
    }

    /** Whether the deployment is of no more use. */
    boolean hasFailed() {
        return referee.wrong != null
                || (!limits.pair() && struck.hasCrashed())
                || referee.silenceNanos() > limits.boundNanos() + (limits.pair() ? OVERTIME_NANOS : 0);
    }

    FlipTally.Trial result(long number, String flipped) throws IOException {
        referee.look();
        boolean crashed = struck.hasCrashed() || wire.get(Wire.Word.LOST_THREAD) == struck.pid();
        boolean takenOver = wire.get(Wire.Word.ACTIVE) != struck.pid();
        // A busy machine makes jobs late too, so lateness alone is not taken for an effect.
        boolean effect = crashed
                || takenOver
                || referee.lostOutputs + referee.rejectedFrames > 0
                || wire.get(Wire.Word.RECOVERIES) + wire.get(Wire.Word.REPAIRS) != recoveries
                || referee.causes.stream().anyMatch(cause -> cause != Failure.Cause.LATE);
        FlipTally.Outcome outcome = effect ? FlipTally.Outcome.RECOVERED : FlipTally.Outcome.NO_EFFECT;
        List<String> story = new ArrayList<>(List.of(flipped));
        story.addAll(crashed ? List.of("the JVM crashed or lost the thread") : List.of());
        story.addAll(takenOver ? List.of("the standby took over") : List.of());
        if (referee.wrong != null) {
            outcome = FlipTally.Outcome.WRONG_OUTPUT;
            story.add(referee.wrong);
            story.add(sequel());
        } else if (hasFailed() || referee.longestGapNanos > limits.boundNanos()) {
            outcome = FlipTally.Outcome.STOPPED;
            story.add(
                    hasFailed()
                            ? "the outputs stopped"
                            : "there was no output for " + Durations.format((double) referee.longestGapNanos));
        }
        if (outcome == FlipTally.Outcome.STOPPED) {
            story.addAll(referee.insteadOfOutputs());
        }
        boolean condemned = wire.get(Wire.Word.CONDEMNED) != 0;
        story.addAll(saidBy(struck, printed));
        if (condemned) {
            struck.output(printed)
                    .lines()
                    .filter(line -> line.matches("core \\d+ is (quarantined|faulty).*"))
                    .forEach(story::add);
        }
        ChildJvm successor = takenOver ? deployment.active().orElse(null) : null;
        if (successor != null) {
            saidBy(successor, 0).forEach(line -> story.add("the standby said: " + line));
        }
        return new FlipTally.Trial(
                number, outcome, crashed, takenOver, condemned, referee.longestGapNanos, String.join("; ", story));
    }

    /** Whether the agent's tests come upon the damage after a wrong output, which tells one that was found late from one that none of them shows. */
    private String sequel() {
        long last = referee.wrongJob + Script.ROWS;
        long job = referee.wrongJob + 1;
        wire.set(Wire.Word.HURRY_UNTIL, last + 1);
        for (long start = System.nanoTime();
                job < last && struck.isAlive() && System.nanoTime() - start < OVERTIME_NANOS;
                deployment.look()) {
            for (; job < last && wire.wasSensed(job + 1); job++) {
                Failure.Cause cause = wire.failure(job);
                if (cause != null && cause != Failure.Cause.LATE) {
                    return "the first fail-safe came " + (job - referee.wrongJob) + " jobs later, as "
                            + Names.of(cause);
                }
            }
        }
        return "no fail-safe came in the " + (job - referee.wrongJob) + " jobs after it";
    }

    private static List<String> saidBy(ChildJvm process, long from) throws IOException {
        return process.output(from)
                .lines()
                .filter(line -> !line.matches("#.*|\\[.*|\\s*|WARNING: .*|" + MemoryFlips.FLIPPED + ".*"))
                .limit(MOST_STORY_LINES)
                .toList();
    }

    /** One thread may go on with the jobs while another writes the crash report. */
    private boolean isEnding() {
        boolean replaced = wire.get(Wire.Word.ACTIVE) != struck.pid();
        return struck.isAlive() ? replaced || struck.hasCrashed() : !replaced;
    }

    /** The ids and names of the threads that run jobs: the task's, and any workers. */
    private List<Map.Entry<Integer, String>> jobThreads() {
        List<Map.Entry<Integer, String>> threads = new ArrayList<>();
        File[] all = struck.isAlive()
                ? Path.of("/proc", Long.toString(struck.pid()), "task").toFile().listFiles()
                : null;
        for (File thread : all == null ? new File[0] : all) {
            try {
                String name = Files.readString(thread.toPath().resolve("comm")).strip();
                if (name.equals(Victim.THREAD) || name.startsWith("reprise-worker")) {
                    threads.add(Map.entry(
                            Integer.valueOf(thread.getName()), name.equals(Victim.THREAD) ? name : "reprise-worker"));
                }
            } catch (IOException e) {
                // It has ended meanwhile.
            }
        }
        return threads;
    }
}
