package dev.reprise.config;

import dev.reprise.FaultProfile;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.runtime.settings.TaskKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Applies the keys of a file to the builders. */
final class Keys {
    static final List<String> AGENT = namesOf(AgentKey.values(), "tasks");
    static final List<String> PRIOR = Stream.concat(Stream.of(Rate.values()).map(Rate::key), Stream.of("weight"))
            .toList();
    static final List<String> TASK = namesOf(TaskKey.values(), "max-age");

    /** An empty one of these, as a template leaves it, would go without what its line promises. */
    private static final Set<AgentKey> OFF_UNLESS_GIVEN =
            Set.of(AgentKey.JOURNAL, AgentKey.ESTIMATES_FILE, AgentKey.JMX, AgentKey.STANDBY);

    private Keys() {}

    static void applyToAgent(Setting file, RecoveryAgent.Builder agent, Path directory) {
        for (AgentKey key : AgentKey.values()) {
            Setting entry = file.entries().get(Names.of(key));
            if (entry != null && !entry.present() && OFF_UNLESS_GIVEN.contains(key)) {
                throw entry.complaint(entry.key() + " is empty; give it a value, or remove the line");
            }
            file.with(Names.of(key), value -> key.setter.apply(agent, value, directory));
        }
    }

    static void applyPrior(Setting prior, RecoveryAgent.Builder agent) {
        agent.prior(
                profile(prior.withKeys(PRIOR)),
                prior.get("weight").present() ? prior.get("weight").number() : 1);
    }

    static void applyToTask(Setting file, Task.Builder<?> task) {
        for (TaskKey key : TaskKey.values()) {
            file.with(Names.of(key), value -> key.apply(task, value));
        }
    }

    /** The greatest ages, by producer. Only the application's own task has the links that they belong to. */
    static void applyToLinks(Setting file, BiConsumer<String, Duration> maxAge) {
        Setting ages = file.get("max-age");
        if (ages.present() && ages.entries().isEmpty()) {
            throw ages.complaint("max-age needs each producer's name, as in max-age: {estimator: 20ms}");
        }
        ages.entries().values().forEach(age -> age.within(value -> maxAge.accept(value.key(), value.duration())));
    }

    private static List<String> namesOf(Enum<?>[] keys, String another) {
        return Stream.concat(Stream.of(keys).map(Names::of), Stream.of(another)).toList();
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
