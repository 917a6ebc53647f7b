package dev.reprise.internal.replay;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Part;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An instance of today's law that follows one task of one run. How it takes a recorded state depends on the journal's format. */
interface Rerun {
    /** A signal that differs, and a description of how. */
    record Mismatch(String signal, String description) {}

    /**
     * What came of a snapshot.
     *
     * @param mismatch the first place where the state differed from it before, beyond the tolerance
     * @param obstacle why it could not be loaded; null if it was
     */
    record Taken(@Nullable Mismatch mismatch, @Nullable String obstacle) {}

    /** Whether a new instance is in the state that was recorded, so that checksums can be compared. */
    boolean sameStart();

    /** Whether a snapshot is of use though nothing has diverged. */
    boolean wantsSnapshot();

    /** Starts again from a new instance. */
    void renew();

    /** Runs a job. Returns why it failed, or null. */
    @Nullable
    String run(JobRecord record);

    /** Of the present state. */
    long checksum();

    /** Whether the state has a hash table whose capacity another JVM may have chosen otherwise, so that its checksum may differ for no fault. */
    default boolean restsOnJvm() {
        return false;
    }

    /** The first output of the last job that is not as recorded, within the tolerance. */
    @Nullable
    Mismatch compareOutputs(JobRecord record);

    /** Of the last job. */
    List<Part> outputs();

    Taken take(long[] image, List<Object> values);

    List<Part> state();

    /** The jobs from here on had these values in their tunable fields. */
    default void tuned(Image values) {}

    /** The recorded agent has made state of what it had taken for a table. */
    default void tableChanged() {}

    static Mismatch mismatch(Part was, Part is) {
        Kind kind = is.signal().kind();
        String by = kind.bits() > 1 && was.signal().kind() == kind
                ? String.format(Locale.ROOT, " (%+.3g)", kind.number(is.word()) - kind.number(was.word()))
                : "";
        return new Mismatch(
                is.name(), '`' + is.name() + "` was " + was.format() + ", and replays as " + is.format() + by);
    }

    /** Whether a snapshot has another state than the present one, in a way that the checksums pass over. */
    default boolean differsFrom(long[] snapshot) {
        return false;
    }
}
