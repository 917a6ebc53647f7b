package dev.reprise.config;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.runtime.settings.Retries;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Each key of the file, and the builder's method of the same name. */
final class Keys {
    static final List<String> AGENT = List.of(
            "journal",
            "journal-limit",
            "estimates-file",
            "prior",
            "half-life",
            "symptoms",
            "diagnosis-time",
            "setup-time",
            "test-period",
            "jmx",
            "standby",
            "takeover-after",
            "resume-within",
            "fail-safe-on-close",
            "tasks");
    static final List<String> PRIOR = Stream.concat(Stream.of(Rate.values()).map(Rate::key), Stream.of("weight"))
            .toList();
    static final List<String> TASK = List.of(
            "period",
            "deadline",
            "hang-timeout",
            "max-elapsed",
            "max-age",
            "max-jitter",
            "criticality",
            "priority",
            "protection",
            "placement",
            "replicas",
            "same-core-fallback",
            "guard",
            "guard-activation",
            "retry",
            "checkpoint-interval",
            "rollbacks-to-last",
            "rollbacks-to-earlier",
            "reset-after",
            "pause-after",
            "deliver-late",
            "state-limit",
            "constant",
            "scratch");

    private Keys() {}

    static void applyToAgent(Setting file, RecoveryAgent.Builder agent, Path directory) {
        file.with("journal", value -> agent.journal(directory.resolve(value.string())));
        file.with("journal-limit", value -> agent.journalLimit(value.bytes()));
        file.with("estimates-file", value -> agent.estimatesFile(directory.resolve(value.string())));
        file.with(
                "prior",
                value -> agent.prior(
                        profile(value.withKeys(PRIOR)),
                        value.get("weight").present() ? value.get("weight").number() : 1));
        file.with("half-life", value -> agent.halfLife(value.duration()));
        file.with("symptoms", value -> agent.symptoms(value.count()));
        file.with("diagnosis-time", value -> agent.diagnosisTime(value.duration()));
        file.with("setup-time", value -> agent.setupTime(value.duration()));
        file.with("test-period", value -> agent.testPeriod(value.period()));
        file.with("jmx", value -> agent.jmx(value.string()));
        file.with("standby", value -> agent.standby(directory.resolve(value.string())));
        file.with("takeover-after", value -> agent.takeoverAfter(value.duration()));
        file.with("resume-within", value -> agent.resumeWithin(value.duration()));
        file.with("fail-safe-on-close", value -> agent.failSafeOnClose(value.flag()));
    }

    static void applyToTask(Setting file, Task.Builder<?> task) {
        file.with("period", value -> task.period(value.period()));
        file.with("deadline", value -> task.deadline(value.duration()));
        file.with("hang-timeout", value -> task.hangTimeout(value.duration()));
        file.with("max-elapsed", value -> task.maxElapsed(value.duration()));
        file.with("max-jitter", value -> task.maxJitter(value.duration()));
        file.with("criticality", value -> task.criticality(value.count()));
        file.with("priority", value -> task.priority(value.count()));
        file.with("protection", value -> task.protection(value.choice(Protection.class)));
        file.with("placement", value -> task.placement(value.choice(Placement.class)));
        file.with("replicas", value -> task.replicas(value.count()));
        file.with("same-core-fallback", value -> task.sameCoreFallback(value.flag()));
        file.with("guard", value -> task.guard(value.choice(Guard.class)));
        file.with("guard-activation", value -> task.guardActivation(value.number()));
        file.with("retry", value -> task.retry(value.as(Retries::parse)));
        file.with("checkpoint-interval", value -> task.checkpointInterval(value.count()));
        file.with("rollbacks-to-last", value -> task.rollbacksToLast(value.count()));
        file.with("rollbacks-to-earlier", value -> task.rollbacksToEarlier(value.count()));
        file.with("reset-after", value -> task.resetAfter(value.count()));
        file.with("pause-after", value -> task.pauseAfter(value.count()));
        file.with("deliver-late", value -> task.deliverLate(value.flag()));
        file.with("state-limit", value -> task.stateLimit(value.bytes()));
        file.with("constant", value -> value.list().forEach(path -> task.constant(path.string())));
        file.with("scratch", value -> value.list().forEach(path -> task.scratch(path.string())));
    }

    /** The greatest ages, by producer. Only the application's own task has the links that they belong to. */
    static void applyToLinks(Setting file, BiConsumer<String, Duration> maxAge) {
        Setting ages = file.get("max-age");
        if (ages.present() && ages.entries().isEmpty()) {
            throw ages.complaint("max-age needs each producer's name, as in max-age: {estimator: 20ms}");
        }
        ages.entries().values().forEach(age -> age.within(value -> maxAge.accept(value.key(), value.duration())));
    }

    private static FaultProfile profile(Setting prior) {
        List<Duration> usual = Prior.meansOf(FaultProfile.DEFAULT);
        List<Duration> means = Stream.of(Rate.values())
                .map(rate -> mean(prior.get(rate.key()), usual.get(rate.ordinal())))
                .toList();
        return new FaultProfile(means.get(0), means.get(1), means.get(2), means.get(3), means.get(4), means.get(5));
    }

    private static Duration mean(Setting value, Duration usual) {
        if (value.present() && value.duration().isZero()) {
            throw value.refusal("must be positive");
        }
        return value.present() ? value.duration() : usual;
    }
}
