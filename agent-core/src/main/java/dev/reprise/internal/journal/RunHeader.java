package dev.reprise.internal.journal;

import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.CorePool;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a journal says of one run of an agent, at the start of each segment, so that any segment can be read alone.
 *
 * @param release the Reprise that wrote it
 * @param policy the version of the decisions that it holds
 * @param wallClockMillis the wall clock at the agent's start. It is only shown; nothing is ordered by it
 * @param cores the platform's number for each place in the pool
 */
public record RunHeader(
        String release,
        Policy policy,
        long wallClockMillis,
        String jvm,
        String architecture,
        int[] cores,
        Prior prior,
        long diagnosisNanos,
        long testPeriodNanos,
        List<TaskHeader> tasks) {

    /** The version of the journal's format. */
    public static final int VERSION = 3;

    /** A constant, since a manifest does not survive repackaging. A test holds it to the build's version. */
    public static final String THIS_RELEASE = "0.2.0";

    /** The present JVM, as a header names it. */
    public static String thisJvm() {
        return System.getProperty("java.vm.name") + ' ' + Runtime.version();
    }

    public static String thisArchitecture() {
        return System.getProperty("os.arch", "");
    }

    /** The same run, whose time was 0 at another moment. */
    public RunHeader startedAt(long millis) {
        return new RunHeader(
                release, policy, millis, jvm, architecture, cores, prior, diagnosisNanos, testPeriodNanos, tasks);
    }

    /** A pool as this run's began, before anything was loaded or learned. */
    public CorePool newPool() {
        return new CorePool(cores, prior, diagnosisNanos);
    }

    public RecordWriter write() {
        RecordWriter out = new RecordWriter(1024).start(RecordType.HEADER, 0);
        out.put(VERSION)
                .text(release)
                .put(policy.ordinal())
                .put(wallClockMillis)
                .text(jvm)
                .text(architecture)
                .put(cores.length);
        Arrays.stream(cores).forEach(out::put);
        Arrays.stream(prior.means()).forEach(out::number);
        out.number(prior.weight()).number(prior.halfLife());
        out.put(prior.symptoms()).put(diagnosisNanos).put(testPeriodNanos).put(tasks.size());
        tasks.forEach(task -> task.write(out));
        return out;
    }

    /** @throws UnsupportedOperationException if a later version wrote it */
    public static RunHeader read(RecordReader in) {
        long version = in.word();
        if (version < 1 || version > VERSION) {
            throw new UnsupportedOperationException("its format is version " + version
                    + ", and this Reprise reads up to " + VERSION + "; use a later Reprise");
        }
        String release = in.text();
        long policy = version == 1 ? Policy.FIRST.ordinal() : in.word();
        if (policy < 0 || policy > Policy.LATEST.ordinal()) {
            throw new UnsupportedOperationException(
                    "its recovery policy is newer than this Reprise's; use a later Reprise");
        }
        long wallClock = in.word();
        String jvm = in.text();
        String architecture = in.text();
        int[] cores = Arrays.stream(in.words(Math.max(1, in.index(CorePool.MOST + 1))))
                .mapToInt(core -> (int) core)
                .toArray();
        double[] means = DoubleStream.generate(in::number).limit(Rate.COUNT).toArray();
        Prior prior = new Prior(means, in.number(), in.number(), (int) in.word());
        long diagnosisNanos = in.word();
        long testPeriodNanos = in.word();
        int count = in.count();
        List<TaskHeader> tasks = Stream.generate(() -> TaskHeader.read(in, version, count))
                .limit(count)
                .toList();
        return new RunHeader(
                release,
                Policy.values()[(int) policy],
                wallClock,
                jvm,
                architecture,
                cores,
                prior,
                diagnosisNanos,
                testPeriodNanos,
                tasks);
    }
}
