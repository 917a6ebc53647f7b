package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.pool.Outvotes;
import dev.reprise.internal.state.replica.Notice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a run's incidents into plain words, for listeners, the log and the report alike. */
public record Narrator(RunHeader run) {
    /** The incident that a record tells of, or null if it tells of none. */
    public @Nullable Incident tell(RecordReader in) {
        RecordType type = in.type();
        return type == null
                ? null
                : switch (type) {
                    case INCIDENT -> tell(IncidentRecord.read(in, run));
                    case CORE -> tell(CoreRecord.read(in, run));
                    case DOUBT -> tell(DoubtRecord.read(in, run));
                    case RETIRED -> tell(RetiredRecord.read(in, run));
                    case NOTICE -> tell(NoticeRecord.read(in, run));
                    default -> null;
                };
    }

    public Incident tell(IncidentRecord incident) {
        TaskHeader task = run.tasks().get(incident.task());
        RecoveryResult resolution = incident.resolution();
        List<String> parts = new ArrayList<>();
        if (resolution.error != ErrorKind.NONE) {
            parts.add(error(incident, task));
            recovery(resolution, task.rules(), parts);
        }
        Failure.Cause cause = incident.cause();
        parts.add(cause == null ? "delivered" : "failed safe: " + cause(cause, incident, task));
        return new Narration(
                        cause == null ? Incident.Kind.RECOVERED : Incident.Kind.FAIL_SAFE,
                        incident.timeNanos(),
                        resolution.culprit < 0 ? -1 : run.cores()[resolution.culprit],
                        null,
                        String.join("; ", parts))
                .of(task.name(), incident.job(), incident.job(), cause);
    }

    public Incident tell(CoreRecord change) {
        FaultType fault = change.fault();
        String found = fault == null ? "" : "its fault is " + fault.name().toLowerCase(Locale.ROOT);
        String why = switch (change.reason()) {
            case RECOVERY -> fault == null ? "an error on it outlasted recovery" : "an intermittent fault came back";
            case DIAGNOSIS -> fault == null ? "diagnosis found no fault" : "diagnosis found that " + found;
            case TEST -> "it failed a test task";
            case OUTVOTED -> "two other cores outvoted its run";
            case OUTVOTED_OFTEN ->
                "it passes its tests, but the last " + Outvotes.STREAK + " runs that were outvoted were all on it";
            case OPERATOR -> "an operator changed the quarantine";
            case PLATFORM ->
                change.state() == Health.CoreState.HEALTHY
                        ? "the thread can be moved to it again"
                        : "the thread could not be moved to it";
            case PROBATION -> "an error came back on it. It has failed no test, so it is on probation";
            case UNTESTED -> "no test fits the time between jobs, and it has not failed the self-test";
            case RETIRED_TEST -> "the test that it failed fails on another core too";
            case EARLIER_RUN -> "an earlier run found it faulty";
        };
        String state = switch (change.state()) {
            case HEALTHY -> " is back in the pool: ";
            case SUSPECT -> " goes to diagnosis: ";
            case FAULTY -> " is faulty, but stays in use as the last core: ";
            case QUARANTINED -> " is quarantined: ";
            case UNAVAILABLE -> " is unavailable: ";
        };
        return new Narration(
                Incident.Kind.CORE,
                change.timeNanos(),
                run.cores()[change.core()],
                change.state(),
                core(change.core()) + state + why);
    }

    public Incident tell(DoubtRecord doubt) {
        String jobs = doubt.firstJob() == doubt.lastJob()
                ? "this job is"
                : "jobs " + doubt.firstJob() + " to " + doubt.lastJob() + " are";
        String description =
                jobs + " in doubt: delivered from " + core(doubt.core()) + " alone, since it last passed a test";
        return new Narration(Incident.Kind.DOUBT, doubt.timeNanos(), run.cores()[doubt.core()], null, description)
                .of(run.tasks().get(doubt.task()).name(), doubt.firstJob(), doubt.lastJob(), null);
    }

    public Incident tell(RetiredRecord retired) {
        String cores = core(retired.firstCore()) + " and " + core(retired.secondCore());
        boolean answers = retired.test() == RetiredRecord.Test.KNOWN_ANSWERS;
        String description = answers
                ? cores + " get a known answer wrong in the same way, so the law reads something that has changed since"
                        + " start-up; make that an @Input. Until a restart, its guard is the self-test alone"
                : "test task " + (retired.which() + 1) + " fails on " + cores
                        + ", so it blames neither, and is no longer run";
        Narration told = new Narration(Incident.Kind.TEST_RETIRED, retired.timeNanos(), -1, null, description);
        return answers ? told.of(run.tasks().get(retired.which()).name(), -1, -1, null) : told;
    }

    public Incident tell(NoticeRecord notice) {
        Incident.Kind kind = switch (notice.notice()) {
            case TOOK_OVER, RESUMED, PROMOTED, TAKEN_BACK -> Incident.Kind.TAKEOVER;
            case TASK_PAUSED, TASK_RESUMED, TASK_RESET, STILL_PAUSED -> Incident.Kind.MODE;
            default -> Incident.Kind.WARNING;
        };
        Narration told = new Narration(kind, notice.timeNanos(), -1, null, NoticeText.of(notice));
        return kind == Incident.Kind.TAKEOVER
                        || Set.of(
                                        Notice.TESTS_DO_NOT_FIT,
                                        Notice.TESTS_OVERRUN,
                                        Notice.TEST_TASK_FAILS,
                                        Notice.DIRECTORY_LOST,
                                        Notice.DIRECTORY_RESTORED)
                                .contains(notice.notice())
                ? told
                : told.of(run.tasks().get(notice.task()).name(), notice.job(), notice.job(), null);
    }

    private String error(IncidentRecord incident, TaskHeader task) {
        String where = (task.rules().steps() > 1 ? " at step " + incident.step() : "") + " on " + core(incident.core());
        String signal = signal(incident);
        int culprit = incident.resolution().culprit;
        return switch (incident.resolution().error) {
            case SIGNALLED ->
                (incident.exception().isEmpty()
                                ? signal + (incident.path().isEmpty() ? " could not be put back" : shape(incident))
                                : "the law threw " + incident.exception())
                        + where;
            case REJECTED -> "the acceptance test failed" + where;
            case GUARD -> "the runs agreed, but " + core(incident.core()) + " failed the guard";
            default -> {
                if (incident.core() == incident.otherCore()) {
                    yield "two runs on " + core(incident.core()) + " disagreed on " + signal;
                }
                yield (culprit >= 0 ? core(culprit) : core(incident.core()) + " and " + core(incident.otherCore()))
                        + " disagreed on " + signal;
            }
        };
    }

    private void recovery(RecoveryResult resolution, Rules rules, List<String> parts) {
        if (rules.protection() == Protection.NONE) {
            return;
        }
        if (resolution.rung == RecoveryResult.Rung.OUTVOTE) {
            parts.add("the two other lanes agreed");
        }
        if (resolution.recurrence) {
            parts.add("a recurrence");
        }
        String period = rules.retry().kind() == RetryRule.Kind.FIXED_COUNT || resolution.periodNanos == 0
                ? ""
                : " (period " + Durations.format((double) resolution.periodNanos) + ')';
        if (resolution.retries > 0) {
            parts.add("retried " + times(resolution.retries) + period
                    + switch (resolution.retryEnd) {
                        case SUCCESS, HOPELESS -> "";
                        case POLICY ->
                            persisted(resolution, rules) ? ", on into the slack" : ", until the policy ended it";
                        case DEADLINE -> ", until the deadline ended it";
                    });
        } else if (resolution.retryEnd == RecoveryResult.RetryEnd.DEADLINE) {
            parts.add("the deadline left no time to retry");
        }
        if (resolution.rollbacks > 0) {
            parts.add("rolled back " + times(resolution.rollbacks));
        }
        if (resolution.spare >= 0) {
            parts.add("restarted on " + core(resolution.spare));
        }
        if (resolution.winner >= 0) {
            parts.add("verified in " + Durations.format((double) resolution.nanos));
        }
    }

    private boolean persisted(RecoveryResult resolution, Rules rules) {
        boolean mayHave = run.policy().pricesFailSafe()
                ? resolution.rung == RecoveryResult.Rung.PERSIST
                : resolution.rung != RecoveryResult.Rung.ROLLBACK;
        return rules.retry().kind() == RetryRule.Kind.ADAPTIVE && resolution.spare < 0 && mayHave;
    }

    private String cause(Failure.Cause cause, IncidentRecord incident, TaskHeader task) {
        if (incident.answersOnly() && !incident.trouble().isEmpty()) {
            // A veto brings its own words.
            return incident.trouble();
        }
        String thrown = " threw " + incident.exception();
        return switch (cause) {
            case SENSOR -> {
                if (incident.path().isEmpty() || !incident.exception().isEmpty()) {
                    yield (incident.path().isEmpty() ? "sense" : "the copy from " + incident.path()) + thrown;
                }
                yield "input " + signal(incident) + invalid(incident, task);
            }
            case STALE -> requireNonNull(incident.staleness()).inWords(run, task);
            case OUTPUT -> "output " + signal(incident) + " is not valid";
            case ACTUATOR ->
                "actuate"
                        + (incident.exception().isEmpty() ? " returned after the watchdog had given up on it" : thrown);
            case HARDWARE ->
                "a core failed its tests, and no other finished the job in time"
                        + (incident.answersOnly()
                                ? " (it fails only the law's known answers; if a static or shared value has changed, make that an @Input)"
                                : "");
            case SOFTWARE -> "a second core gave the same error, so the fault is in the law";
            case UNDETERMINED ->
                task.rules().protection() == Protection.NONE
                        ? "the task is not protected"
                        : "the error stayed, and no core failed its tests";
            case DEADLINE -> "no attempt could end by the deadline";
            case LATE ->
                task.placement() == Placement.PARALLEL ? "the result, or a worker, was late" : "the result was late";
            case HANG ->
                "the job did not end within its hang-timeout of " + Durations.format((double) task.hangTimeoutNanos());
            case UNCONFIRMED -> "a frame needs two cores, and only one gave the result";
            case BLOCKED -> "the task's thread is stuck";
            case CLOSED -> "the agent was closed";
            case PAUSED -> "the task was paused";
            case OVERDUE ->
                "no job has come for " + Durations.format((double) task.periodNanos() + task.hangTimeoutNanos())
                        + ", as when its thread has died; pause a task before you stop running it";
            case UNFINISHED -> "the job was begun and never finished";
            case SHAPE ->
                task.state() == null
                        ? "commissioning never saw that class or length; give the task samples that reach it"
                        : "the state cannot be kept as it is; bound it, raise the task's state-limit, or name the path constant or scratch";
            case MEMORY ->
                (task.state() == null
                                ? "both copies of the verified state were damaged"
                                : "the verified state was damaged, or could not be put back")
                        + ", so the task was reset";
            case INTERNAL ->
                incident.exception().isEmpty()
                        ? "the agent's own notes on the job were damaged"
                        : "the platform, or the agent's own code," + thrown;
        };
    }

    private static String signal(IncidentRecord incident) {
        return incident.path().isEmpty() ? "the state" : '`' + incident.path() + '`';
    }

    private static String shape(IncidentRecord incident) {
        return incident.trouble().isEmpty() ? " took an unknown shape" : ' ' + incident.trouble() + ',';
    }

    private static String invalid(IncidentRecord incident, TaskHeader task) {
        if (incident.input() < 0) {
            return incident.trouble().isEmpty() ? " is out of range" : ' ' + incident.trouble();
        }
        return " is out of range"
                + task.inputRanges().get(incident.input()).inWords(task.inputs().get(incident.input()));
    }

    private String core(int index) {
        return "core " + run.cores()[index];
    }

    private static String times(int count) {
        return count == 1 ? "once" : count + " times";
    }
}
