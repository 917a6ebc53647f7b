package dev.reprise.internal.state.replica;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A job's inputs, with a sealed copy for each lane, so that one flipped bit cannot mislead two replicas alike. */
public final class SealedInputs {
    private final JobInputs[] copies;
    private final Repairs repairs;

    /** There are two here: a lone lane has a second to mend its own from, and a worker takes its own from the first. */
    public SealedInputs(Mapping mapping, Repairs repairs) {
        copies = new JobInputs[2];
        Arrays.setAll(copies, lane -> mapping.newJob());
        this.repairs = repairs;
    }

    /** The copy that sensing fills in, and that records are made from. */
    public JobInputs first() {
        return copies[0];
    }

    /** Seals the first copy, and makes the others of it. */
    public void seal() {
        copies[0].applySeal();
        for (int lane = 1; lane < copies.length; lane++) {
            copies[lane].copyFrom(copies[0]);
        }
    }

    /** A lane's own copy, mended if need be. Null if no copy is sound. */
    public @Nullable JobInputs of(int lane) {
        return copies[lane].isSound() || mend(copies[lane]) ? copies[lane] : null;
    }

    /** Mends every copy that is damaged. False if none is sound. */
    public boolean mend() {
        boolean sound = true;
        for (int lane = 0; lane < copies.length; lane++) {
            sound &= of(lane) != null;
        }
        return sound;
    }

    private boolean mend(JobInputs damaged) {
        repairs.note(Repairs.Place.INPUTS);
        for (JobInputs other : copies) {
            if (other.isSound()) {
                damaged.copyFrom(other);
                return true;
            }
        }
        return false;
    }
}
