package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.replica.EventInputs;
import dev.reprise.internal.replica.Notice;
import dev.reprise.internal.retry.FaultType;
import dev.reprise.internal.text.Durations;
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
        String name = '`' + notice.name() + '`';
        String description = switch (notice.notice()) {
            case STATE_WRITTEN ->
                "a callback wrote " + name + ", which is state, so the law never sees that; make it an @Input";
            case TABLE_REPAIRED -> "one replica's copy of the table " + name + " was damaged, and has been repaired";
            case TABLE_CHANGED ->
                "the table " + name + " was taken for constant, but the law has changed it. As state it costs more, and"
                        + " a job undone before this was seen resets the task; give the task samples that change it";
            case SHARED_CHANGED ->
                "the constant " + name + ", which the replicas share, has changed: a bit has flipped, or other code has"
                        + " written it. The agent never writes it, so results may rest on the change";
            case MEMORY_REPAIRED ->
                "a bit had flipped in the agent's copy of the " + notice.name().toLowerCase(Locale.ROOT)
                        + ". Its seal showed that, and no core is blamed; if it happens often, test the memory";
            case GUARD_DOES_NOT_FIT ->
                "the whole guard would make the job late, so such jobs get the self-test alone, or no guard if even that does not fit. Lengthen the deadline, or split the law into steps. This is said once";
            case SCREENING_CUT_SHORT ->
                "the screening for its guard-activation would make the job late, so such jobs get only a part of it, and a fault that rare may be missed. Lengthen the deadline, or raise guard-activation. This is said once";
            case TESTS_DO_NOT_FIT ->
                "the time between jobs is too short for a round of tests, so a core gets the self-test alone, or no test if even that does not fit. Lend the agent more time with idle(). This is said once";
            case WORKER_LATE ->
                "a worker was late, as on a busy core, so the job went on without it. No core is blamed; keep the workers' cores free, or raise their priority. This is said at most once a second";
            case PROTECTION_SHED -> "it now runs " + notice.name() + ", by the plan for the cores that are left";
            case PROTECTION_RESTORED -> "it has all its protection again, since enough cores are back";
            case WORKER_LOST ->
                "its run on core " + notice.name()
                        + " did not end within the hang-timeout. That worker and its replica are replaced";
            case OUTVOTED ->
                "its run on core " + notice.name() + " ended after two others had been delivered, and was wrong";
            case TOOK_OVER -> "the standby took over from " + notice.name();
            case RESUMED -> "this process resumed from the state that another left " + notice.name() + " earlier";
            case STARTED_ANEW -> "it starts anew, because " + notice.name();
            case EVENTS_DROPPED ->
                "no verified job has seen the events in " + name + " for so long that the oldest have been dropped; "
                        + EventInputs.MOST_HELD + " are held";
            case LAW_CHANGED ->
                "two cores get a recorded job wrong alike, so no core is blamed. The law's code or something that it reads has changed, or the cores share a fault. Its latest outputs are in doubt, and it gives none until that job repeats. Make a value that is tuned an @Input";
            case TEST_TASK_FAILS ->
                "test task " + notice.name()
                        + " fails on two cores, so no core is blamed, and no protected task gives an output until it passes";
            case GUARD_MAKES_LATE ->
                "its guard makes the job late, and is never cut short. Lengthen the deadline, or raise any guard-activation. This is said once";
            case TESTS_OVERRUN ->
                "the time between jobs is too short to test a suspect core, so the tests run over it, and jobs may be late. Lend the agent more time with idle(). This is said once";
            case CONSTANT_CHANGED ->
                "the constant " + name
                        + ", which the replicas share, has changed: a bit has flipped, or other code has written it. The latest outputs are in doubt, and there are none until it is as it was. Make a value that is tuned an @Input";
            case TASK_PAUSED -> "paused by " + actor(notice) + ", until it is resumed";
            case TASK_RESUMED -> "resumed by " + actor(notice);
            case TASK_RESET -> "reset to its initial state by " + actor(notice);
        };
        Incident.Kind kind = switch (notice.notice()) {
            case TOOK_OVER, RESUMED -> Incident.Kind.TAKEOVER;
            case TASK_PAUSED, TASK_RESUMED, TASK_RESET -> Incident.Kind.MODE;
            default -> Incident.Kind.WARNING;
        };
        Narration told = new Narration(kind, notice.timeNanos(), -1, null, description);
        return kind == Incident.Kind.TAKEOVER
                        || Set.of(Notice.TESTS_DO_NOT_FIT, Notice.TESTS_OVERRUN, Notice.TEST_TASK_FAILS)
                                .contains(notice.notice())
                ? told
                : told.of(run.tasks().get(notice.task()).name(), notice.job(), notice.job(), null);
    }

    private static String actor(NoticeRecord notice) {
        return notice.name().isEmpty() ? "an operator" : "its " + notice.name();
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
            // An objection brings its own words.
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
