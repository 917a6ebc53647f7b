package dev.reprise.internal.standby;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The versions that a standby directory has had before its present one.
 *
 * @param previous the one whose place that took, unless it was taken back from there
 * @param takenBack the latest few from which the work has been taken back
 */
record Lineage(@Nullable PairSignature previous, List<PairSignature> takenBack) {
    static final Lineage NONE = new Lineage(null, List.of());

    private static final int MOST_TAKEN_BACK = 8;

    static Lineage read(RecordReader in) {
        return new Lineage(
                in.word() == 0 ? null : PairSignature.read(in),
                Stream.generate(() -> PairSignature.read(in)).limit(in.count()).toList());
    }

    void write(RecordWriter out) {
        out.put(previous == null ? 0 : 1);
        Optional.ofNullable(previous).ifPresent(signature -> signature.write(out));
        out.put(takenBack.size());
        takenBack.forEach(signature -> signature.write(out));
    }

    /** Once one version has taken the place of the present one. */
    Lineage after(PairSignature present, PairSignature next) {
        boolean back = next.isSameAs(previous);
        Stream<PairSignature> others = takenBack.stream().filter(earlier -> !next.isSameAs(earlier));
        return new Lineage(
                back ? null : present,
                Stream.concat(Stream.ofNullable(back ? present : null), others)
                        .limit(MOST_TAKEN_BACK)
                        .toList());
    }
}
