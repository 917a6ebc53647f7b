package dev.reprise.internal.journal;

import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.StateFacts;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a header says, from format 2 on, of a task's images.
 *
 * @param dictionary the agent's own; or one that a reader fills from the journal's definitions
 * @param usualWords the size of the usual image
 * @param inputs the name and unit of each input that is an object, and likewise {@code outputs}
 * @param lessons as {@link StateFacts#lessons()}
 * @param tunables as a {@link RecordedLaw} has them, and likewise {@code initialTunables} and {@code shared}
 * @param code as {@link StateFacts#code()}
 * @param sealsAsChecksums whether a job's checksum is a {@link Digest#portable} of the whole image, as in format 2
 */
public record StateHeader(
        Dictionary dictionary,
        long limitBytes,
        int usualWords,
        FieldRoles roles,
        List<Signal> inputs,
        List<Signal> outputs,
        List<JobInputs> lessons,
        List<Signal> tunables,
        long[] initialTunables,
        Map<Long, String> shared,
        Map<String, Long> code,
        boolean sealsAsChecksums) {
    /** A header begins every segment, so it takes only so much of the lessons: 256 KiB. */
    private static final int MOST_LESSON_WORDS = 32_768;

    public static StateHeader of(CommissionedLaw commission, long limitBytes) {
        Mapping mapping = commission.mapping();
        List<JobInputs> lessons = new ArrayList<>();
        long words = 0;
        for (JobInputs job : commission.facts().lessons()) {
            words += job.inputs.length + (job.objects == null ? 0 : job.objects.length + job.originCount);
            if (words <= MOST_LESSON_WORDS) {
                lessons.add(job);
            }
        }
        return new StateHeader(
                mapping.layout().catalog.dictionary,
                limitBytes,
                mapping.layout().room.words(),
                commission.facts().roles(),
                mapping.inputs().objectSignals(),
                mapping.outputs().objectSignals(),
                lessons,
                commission.shared().tunables.fields().stream()
                        .map(SharedField::signal)
                        .toList(),
                commission.facts().initialTunables().toArray(),
                mapping.layout().catalog.shared.names(),
                commission.facts().code(),
                false);
    }

    void write(RecordWriter out) {
        out.put(limitBytes).put(usualWords).put(roles.transients().ordinal());
        out.texts(roles.scratch())
                .texts(roles.constants())
                .texts(roles.tables())
                .signals(inputs)
                .signals(outputs);
        out.put(lessons.size());
        for (JobInputs job : lessons) {
            out.put(job.replacedArrays)
                    .put(job.inputs, 0, job.inputs.length)
                    .image(job.objects)
                    .origins(job.origins, job.originCount);
        }
        out.signals(tunables).put(initialTunables.length).put(initialTunables, 0, initialTunables.length);
        out.put(shared.size());
        shared.forEach((id, name) -> out.put(id).text(name));
        out.put(code.size());
        code.forEach((name, hash) -> out.text(name).put(hash));
    }

    static StateHeader read(RecordReader in, long version, int inputWords, long periodNanos) {
        Dictionary dictionary = new Dictionary();
        long limitBytes = in.word();
        int usualWords = (int) in.word();
        FieldRoles roles = new FieldRoles(in.oneOf(FieldRoles.Transients.values()), in.texts(), in.texts(), in.texts());
        List<Signal> inputs = in.signals();
        List<Signal> outputs = in.signals();
        List<JobInputs> lessons = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            JobInputs job = new JobInputs(inputWords);
            job.number = lessons.size();
            job.elapsedNanos = periodNanos;
            job.timeNanos = job.number * periodNanos;
            job.replacedArrays = (int) in.word();
            in.into(job.inputs);
            job.objects = Image.of(dictionary, 0, in.sized());
            job.origins = in.origins();
            job.originCount = job.origins.length;
            lessons.add(job);
        }
        return new StateHeader(
                dictionary,
                limitBytes,
                usualWords,
                roles,
                inputs,
                outputs,
                lessons,
                version == 2 ? List.of() : in.signals(),
                version == 2 ? new long[0] : in.sized(),
                version == 2 ? Map.of() : in.map(in::word, in::text),
                version == 2 ? Map.of() : in.map(in::text, in::word),
                version == 2);
    }
}
