package dev.reprise.internal.cores;

/** A test of the core that the calling thread is on. {@link CoreTester} runs it. */
@FunctionalInterface
public interface CoreTest {
    enum Result {
        PASSED,
        FAILED,

        /** It was cut short, as by an error of the JVM's. That says nothing against the core, and vouches for no result. */
        NOT_RUN;

        static Result of(boolean passed) {
            return passed ? PASSED : FAILED;
        }
    }

    /** @param round picks the operands, so that the same round is the same test */
    Result run(long round);

    /** Runs it to see whether a veto may end. It must learn nothing from what has happened since it failed. */
    default Result retry(long round) {
        return run(round);
    }

    /** How it last failed. Two cores fail it alike if this is the same for both. */
    default long symptom() {
        return 0;
    }
}
