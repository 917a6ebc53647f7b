package dev.reprise.internal.journal;

import dev.reprise.Verdict;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One job and its verdict. Reused, by the agent and by readers. */
public final class JobRecord {
    /** The words before the inputs and outputs. */
    static final int FIXED_WORDS = 7;

    private static final Verdict[] VERDICTS = Verdict.values();

    public final long[] inputs;

    /** What the actuator was given; after a fail-safe, the last verified outputs. */
    public final long[] outputs;

    /** Which job of each producer it found. They mean nothing if the inputs are missing. */
    public final Feeds feeds;

    public long job;
    public long timeNanos;
    public long elapsedNanos;
    public long latencyNanos;

    /** Of the verified state after the job. */
    public long checksum;

    public Verdict verdict = Verdict.DELIVERED;

    /** Whether the state advanced. It does in a delivered job, also if {@code actuate} then throws. */
    public boolean kept;

    public boolean late;

    /** Whether the watchdog wrote it. It then has no checksum or cores. */
    public boolean abandoned;

    /** Whether it has no inputs or elapsed time either, because {@code sense} had not returned. */
    public boolean inputsMissing;

    /** Where the replicas first ran, as places in the pool. */
    public int firstCore;

    public int secondCore;
    /** As a {@link JobInputs} has them. */
    public int replacedArrays;

    public @Nullable Image inputObjects;
    public int[] origins = new int[0];
    public int originCount;
    public @Nullable Image outputObjects;

    /** What a replay beside the reader has made of the job, if there is one: today's outputs, and the chosen parts of the state after it. */
    public List<Part> replayed = List.of();

    public List<Part> state = List.of();

    public JobRecord(long[] inputs, long[] outputs, Feeds feeds) {
        this.inputs = inputs;
        this.outputs = outputs;
        this.feeds = feeds;
    }

    public static JobRecord of(TaskHeader task) {
        return new JobRecord(
                new long[task.inputs().size()],
                new long[task.outputs().size()],
                new Feeds(task.links().size()));
    }

    /** Takes a job's inputs. Its plain ones are this record's own array already. */
    public void takeInputs(JobInputs source) {
        elapsedNanos = source.elapsedNanos;
        replacedArrays = source.replacedArrays;
        // Storing a reference costs the collector's barrier, which a law with plain inputs need not pay.
        if (source.objects != null) {
            inputObjects = source.objects;
            origins = source.origins;
            originCount = source.originCount;
        }
    }

    void write(RecordWriter out, int task) {
        int flags = (kept ? 1 : 0) | (late ? 2 : 0) | (abandoned ? 4 : 0) | (inputsMissing ? 8 : 0);
        out.start(RecordType.JOB, task)
                .put(verdict.ordinal() | flags << 8 | firstCore << 16 | secondCore << 24 | (long) replacedArrays << 32);
        out.put(job).put(timeNanos).put(elapsedNanos).put(latencyNanos).put(checksum);
        out.put(inputs, 0, inputs.length).put(outputs, 0, outputs.length);
        if (feeds.size() > 0) {
            out.put(feeds.words, 0, feeds.words.length);
        }
        if (inputObjects != null || (outputObjects != null && outputObjects.length > 0)) {
            out.image(inputObjects).origins(origins, originCount).image(outputObjects);
        }
    }

    public JobRecord read(RecordReader in, @Nullable StateHeader images) {
        long word = in.word();
        int packed = (int) word;
        replacedArrays = images == null ? 0 : (int) (word >>> 32);
        verdict = VERDICTS[packed & 0xff];
        kept = (packed & 0x100) != 0;
        late = (packed & 0x200) != 0;
        abandoned = (packed & 0x400) != 0;
        inputsMissing = (packed & 0x800) != 0;
        firstCore = packed >>> 16 & 0xff;
        secondCore = packed >>> 24;
        job = in.word();
        timeNanos = in.word();
        elapsedNanos = in.word();
        latencyNanos = in.word();
        checksum = in.word();
        in.into(inputs);
        in.into(outputs);
        in.into(feeds.words);
        Dictionary dictionary = images == null || in.left() == 0 ? null : images.dictionary();
        inputObjects = dictionary == null ? null : Image.of(dictionary, 0, in.sized());
        origins = dictionary == null ? origins : in.origins();
        originCount = dictionary == null ? 0 : origins.length;
        outputObjects = dictionary == null ? null : Image.of(dictionary, 0, in.sized());
        return this;
    }
}
