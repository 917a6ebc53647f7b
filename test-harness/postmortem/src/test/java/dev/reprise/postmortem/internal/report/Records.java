package dev.reprise.postmortem.internal.report;

import dev.reprise.Failure;
import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.journal.Feeds;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.LinkHeader;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Staleness;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.policy.Prior;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The records of a run whose tasks have no signals, and a period of 1 ms. */
final class Records {
    private Records() {}

    /** @param producers for each task, which is named by its place, those that feed it */
    static RunHeader run(long wallClockMillis, int[]... producers) {
        Rules rules =
                new Rules(Protection.TEM, Guard.ON_ERROR, new RetryRule(RetryRule.Kind.ADAPTIVE, 0), 1, 0, 1, 1, 0);
        List<TaskHeader> tasks = IntStream.range(0, producers.length)
                .mapToObj(task -> new TaskHeader(
                        "t" + task,
                        "Law",
                        0,
                        1_000_000,
                        1_000_000,
                        100_000_000,
                        0,
                        true,
                        Placement.SAME_CORE,
                        rules,
                        List.of(),
                        List.of(),
                        List.of(),
                        0,
                        new long[0],
                        null,
                        IntStream.of(producers[task])
                                .mapToObj(producer -> new LinkHeader(producer, 2_000_000))
                                .toList()))
                .toList();
        return new RunHeader(
                "",
                Policy.LATEST,
                wallClockMillis,
                "",
                "",
                new int[] {0, 1},
                Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4),
                1,
                1,
                tasks);
    }

    static int[] fedBy(int... producers) {
        return producers;
    }

    static JobRecord delivered(long number, long... fedBy) {
        JobRecord job = new JobRecord(new long[0], new long[0], new Feeds(fedBy.length));
        IntStream.range(0, fedBy.length).forEach(link -> job.feeds.set(link, fedBy[link], 0));
        job.job = number;
        job.timeNanos = number * 1_000_000;
        job.kept = true;
        return job;
    }

    static IncidentRecord failSafe(int task, long job, Failure.Cause cause, @Nullable Staleness why) {
        return new IncidentRecord(
                task, job, job * 1_000_000, cause, 0, 0, 0, -1, "", "", false, new RecoveryResult(), "", why);
    }
}
