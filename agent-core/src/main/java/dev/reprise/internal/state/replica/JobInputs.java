package dev.reprise.internal.state.replica;

import dev.reprise.Tick;
import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.state.graph.Origins;
import dev.reprise.internal.state.image.Image;
import org.jspecify.annotations.Nullable;

/** All that a job gives its law: the inputs and the time. Reused for each job. */
public final class JobInputs extends Padded implements Tick {
    private static final int FIXED_WORDS = 7;

    public final long[] inputs;
    public long number = -1;
    public long timeNanos;
    public long elapsedNanos;
    public int step;

    /** For a task that sends frames. */
    public int frameCounter;

    /** A bit for each plain array that {@code sense} has replaced since the last job that was kept. Past 32 they share bits. */
    public int replacedArrays;
    /** The inputs that are objects, if the law has any; and for each of their records, what {@link Origins} says. */
    public @Nullable Image objects;

    public int[] origins = new int[0];
    public int originCount;

    /** The seal of the state that the job must start from. It needs none of its own. */
    public long startSeal;

    private long sealed;

    public JobInputs(int inputWords) {
        inputs = new long[inputWords];
    }

    public void copyFrom(JobInputs other) {
        System.arraycopy(other.inputs, 0, inputs, 0, inputs.length);
        number = other.number;
        timeNanos = other.timeNanos;
        elapsedNanos = other.elapsedNanos;
        step = other.step;
        frameCounter = other.frameCounter;
        sealed = other.sealed;
        copyObjectsFrom(other);
    }

    /** A copy that takes no more room than it needs. */
    public JobInputs sealedCopy() {
        JobInputs copy = new JobInputs(inputs.length);
        copy.objects = objects == null ? null : objects.copy();
        copy.origins = new int[originCount];
        copy.copyFrom(this);
        copy.applySeal();
        return copy;
    }

    /** Takes the inputs and the time for right from now on. A copy takes the seal along. */
    public void applySeal() {
        sealed = seal();
    }

    /** Whether they are still those that were sealed. */
    public boolean isSound() {
        return sealed == seal();
    }

    private long seal() {
        // Each factor is odd, so a change to any one term changes the sum; and the terms need not wait for each other.
        long seal = Seal.inMemory(inputs, inputs.length)
                + number
                + 3 * timeNanos
                + 5 * elapsedNanos
                + 7L * replacedArrays
                + 9L * frameCounter;
        return objects == null ? seal : Seal.add(Seal.add(seal, objects.seal()), Seal.of(origins, originCount));
    }

    public void copyObjectsFrom(JobInputs other) {
        replacedArrays = other.replacedArrays;
        if (objects != null && other.objects != null) {
            objects.copyFrom(other.objects);
            setOrigins(other.origins, other.originCount);
        }
    }

    public void setOrigins(int[] source, int count) {
        origins = origins.length < count ? new int[2 * count] : origins;
        System.arraycopy(source, 0, origins, 0, count);
        originCount = count;
    }

    @Override
    public long job() {
        return number;
    }

    @Override
    public int step() {
        return step;
    }

    @Override
    public long timeNanos() {
        return timeNanos;
    }

    @Override
    public long elapsedNanos() {
        return elapsedNanos;
    }

    /** How many words {@link #writeTo} writes, with so many of plain inputs. */
    public static int wordsWith(int inputWords) {
        return FIXED_WORDS + inputWords;
    }

    /** Writes all but the objects into a row, the seal included. */
    public void writeTo(long[] row, int at) {
        row[at] = number;
        row[at + 1] = timeNanos;
        row[at + 2] = elapsedNanos;
        row[at + 3] = replacedArrays;
        row[at + 4] = sealed;
        row[at + 5] = startSeal;
        row[at + 6] = frameCounter;
        System.arraycopy(inputs, 0, row, at + FIXED_WORDS, inputs.length);
    }

    public void readFrom(long[] row, int at) {
        number = row[at];
        timeNanos = row[at + 1];
        elapsedNanos = row[at + 2];
        replacedArrays = (int) row[at + 3];
        sealed = row[at + 4];
        startSeal = row[at + 5];
        frameCounter = (int) row[at + 6];
        System.arraycopy(row, at + FIXED_WORDS, inputs, 0, inputs.length);
    }
}
