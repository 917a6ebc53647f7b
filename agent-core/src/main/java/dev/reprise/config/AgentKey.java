package dev.reprise.config;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.text.Setting;
import java.nio.file.Path;

/** Each setting of an agent as a file writes it. Its name is its key, and the builder's method checks its value. */
enum AgentKey {
    JOURNAL((agent, value, directory) -> agent.journal(directory.resolve(value.string()))),
    JOURNAL_LIMIT((agent, value, directory) -> agent.journalLimit(value.bytes())),
    ESTIMATES_FILE((agent, value, directory) -> agent.estimatesFile(directory.resolve(value.string()))),
    PRIOR((agent, value, directory) -> Keys.applyPrior(value, agent)),
    HALF_LIFE((agent, value, directory) -> agent.halfLife(value.duration())),
    SYMPTOMS((agent, value, directory) -> agent.symptoms(value.count())),
    DIAGNOSIS_TIME((agent, value, directory) -> agent.diagnosisTime(value.duration())),
    SETUP_TIME((agent, value, directory) -> agent.setupTime(value.duration())),
    TEST_PERIOD((agent, value, directory) -> agent.testPeriod(value.period())),
    JMX((agent, value, directory) -> agent.jmx(value.string())),
    STANDBY((agent, value, directory) -> agent.standby(directory.resolve(value.string()))),
    TAKEOVER_AFTER((agent, value, directory) -> agent.takeoverAfter(value.duration())),
    RESUME_WITHIN((agent, value, directory) -> agent.resumeWithin(value.duration())),
    FAIL_SAFE_ON_CLOSE((agent, value, directory) -> agent.failSafeOnClose(value.flag())),
    CANDIDATE((agent, value, directory) -> agent.candidate(value.flag()));

    @SuppressWarnings("ImmutableEnumChecker") // None has state.
    final Setter setter;

    interface Setter {
        /** @param directory where a relative path starts */
        void apply(RecoveryAgent.Builder agent, Setting value, Path directory);
    }

    AgentKey(Setter setter) {
        this.setter = setter;
    }
}
