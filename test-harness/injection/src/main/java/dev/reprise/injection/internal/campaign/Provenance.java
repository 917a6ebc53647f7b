package dev.reprise.injection.internal.campaign;

import java.util.Optional;

/**
 * What decides a trial besides its settings. Trials may be added up only if all of it is the same.
 *
 * @param code a hash of the laws, of every file on the user's class path, and of the journals that give inputs
 * @param reprise its version
 */
public record Provenance(String code, String reprise, String jvm, String architecture) {
    /** The first thing that differs, in words. */
    Optional<String> difference(Provenance other) {
        if (!reprise.equals(other.reprise)) {
            return Optional.of("Reprise " + reprise + ", not " + other.reprise);
        } else if (!jvm.equals(other.jvm)) {
            return Optional.of("the JVM " + jvm + ", not " + other.jvm);
        } else if (!architecture.equals(other.architecture)) {
            return Optional.of("the architecture " + architecture + ", not " + other.architecture);
        }
        return code.equals(other.code)
                ? Optional.empty()
                : Optional.of("another law, or other files on the class path or among the inputs");
    }
}
