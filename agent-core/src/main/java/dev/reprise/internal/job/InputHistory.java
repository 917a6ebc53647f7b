package dev.reprise.internal.job;

import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.EventInputs;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What {@code sense} has left behind, as words from which another process can have the same: {@code sense} need not write an input that has not
 * changed, and a law may tell an object that has stayed from an equal one that is new. So it holds the inputs of the last job that sensed, and
 * those of the last before it that was kept. A successor reads both again, in turn. The task's thread.
 *
 * <pre>
 * | job | resets made | constants made | plain inputs | image of the others | since the kept job: arrays, origins | since the start: the same
 * | three words for each object that a link owns | a word for each event input | image of the held events | image of the tunable fields |</pre>
 */
public final class InputHistory {
    private final TaskStatus status;
    private final InputReader reader;
    private final EventInputs events;
    private final Links<?> links;

    private final boolean hasIdentities;
    private final List<Constant> constants = new ArrayList<>();

    private Entry kept;
    private Entry last;

    /** What has become of the last job, which counts from the next. */
    private boolean lastWasKept;

    private boolean wasReset;

    /** Where the tunable fields begin in the last entry, and the agent's time at which they were seen. */
    private int tunablesAt;

    private long tunedAt;

    private static final class Entry {
        final RecordWriter words;
        final List<Constant> constants = new ArrayList<>();

        // As in JobInputs, but against the instance as it was made.
        int replacedArrays;
        int[] origins;

        Entry(int usualWords, int usualObjects) {
            words = new RecordWriter(usualWords);
            origins = new int[usualObjects];
        }
    }

    InputHistory(TaskStatus status, InputReader reader, EventInputs events, Links<?> links) {
        this.status = status;
        this.reader = reader;
        this.events = events;
        this.links = links;

        hasIdentities = status.mapping.inputs().hasObjects() || reader.arrays() > 0;
        int objects = status.inputs.first().origins.length;
        kept = new Entry(usualWords(status.mapping, status.shared), objects);
        last = new Entry(usualWords(status.mapping, status.shared), objects);
    }

    /** Room for one job's inputs, as commissioning saw them. */
    public static int usualWords(Mapping mapping, SharedData shared) {
        SizeHint room = mapping.layout().room;
        return 17
                + shared.tunables.image().length
                + 4 * mapping.inputs().words()
                + (mapping.inputs().hasObjects() ? room.words() + 5 * room.objects() : 0);
    }

    /** Notes the inputs that have just been read. */
    void add(JobInputs job, long resetsMade) {
        if (wasReset) {
            kept.words.clear();
            kept.constants.clear();
        } else if (lastWasKept && hasIdentities) {
            Entry older = kept;
            kept = last;
            last = older;
        }
        lastWasKept = false;
        wasReset = false;
        traceToStart(job);
        RecordWriter out = last.words;
        out.clear();
        out.put(job.number).put(resetsMade).put(reader.constantsMade());
        out.put(job.inputs.length).put(job.inputs, 0, job.inputs.length).image(job.objects);
        out.put(job.replacedArrays).origins(job.origins, job.originCount);
        out.put(last.replacedArrays).origins(last.origins, job.originCount);
        int sources = out.reserve(1);
        if (hasIdentities) {
            links.listSources(reader, out);
        }
        out.words()[sources] = out.length() - sources - 1L;
        out.put(events.size());
        for (int input = 0; input < events.size(); input++) {
            out.put(events.shown(input));
        }
        Image held = events.held();
        tunablesAt = out.image(held).length();
        out.image(status.shared.tunables.image());
        last.constants.clear();
        addTo(last.constants, job.objects == null ? List.of() : job.objects.constants());
        addTo(last.constants, held == null ? List.of() : held.constants());
    }

    /** The tunable fields have just been looked at, in a job or while there are none. */
    void tuned(long now) {
        tunedAt = now;
        if (last.words.length() > 0) {
            last.words.truncate(tunablesAt);
            last.words.image(status.shared.tunables.image());
        }
    }

    void kept() {
        lastWasKept = true;
    }

    void reset() {
        wasReset = true;
    }

    /** Another process has run the task since. Returns whether there was anything to forget. */
    boolean forget() {
        boolean any = last.words.length() > 0;
        Stream.of(kept, last).forEach(entry -> {
            entry.words.clear();
            entry.constants.clear();
        });
        return any;
    }

    void publish() {
        constants.clear();
        addTo(constants, kept.constants);
        addTo(constants, last.constants);
        status.store.writeInputs(tunedAt, kept.words, last.words, constants);
    }

    /** What is known of a job whose inputs have been written into the instance again, and must now be read. */
    record Restored(long job, long resetsMade) {}

    /** @param first whether they are the first that the instance is given */
    Restored restore(SensedInputs sensed, boolean first) {
        JobInputs job = new JobInputs(sensed.plain().length);
        System.arraycopy(sensed.plain(), 0, job.inputs, 0, job.inputs.length);
        job.objects = sensed.objects();
        SensedInputs.Identities identities = first ? sensed.sinceStart() : sensed.sinceKept();
        job.replacedArrays = identities.replacedArrays();
        job.origins = identities.origins();
        reader.restore(job, links.sources(sensed.sources()), sensed.constantsMade());
        events.restore(sensed.shown(), sensed.held());
        return new Restored(sensed.job(), sensed.resetsMade());
    }

    private void traceToStart(JobInputs job) {
        boolean anyKept = kept.words.length() > 0;
        last.replacedArrays = job.replacedArrays | (anyKept ? kept.replacedArrays : 0);
        if (last.origins.length < job.originCount) {
            last.origins = new int[2 * job.originCount];
        }
        for (int record = 0; record < job.originCount; record++) {
            int origin = job.origins[record];
            last.origins[record] =
                    anyKept && origin >= 0 && origin < kept.origins.length ? kept.origins[origin] : origin;
        }
    }

    /** Without an iterator or an array, as {@code addAll} would make. */
    private static void addTo(List<Constant> all, List<Constant> more) {
        for (int i = 0; i < more.size(); i++) {
            all.add(more.get(i));
        }
    }
}
