package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.text.Sizes;
import dev.reprise.internal.state.image.Growth;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Why a graph could not be captured.
 *
 * @param path of the object at fault: the one that cannot be read, or that has grown the most
 * @param cause words that go on from the path
 * @param fields the fields along the path, the nearest to the object first
 */
public record CaptureFailure(String path, boolean overLimit, String cause, List<Field> fields) {
    static CaptureFailure of(Graph graph, Walk walk, @Nullable Image before) {
        Records records = new Records(16);
        records.read(graph.image());
        int record = Math.max(0, Math.min(walk.trouble, records.count() - 1));
        if (walk.overLimit) {
            record = Growth.record(records, record, walk.wanted, before == null ? new Records(0) : Records.of(before));
        }
        HandleEntry member = graph.handleTable.members[graph.current().handles[record]];
        String cause = walk.overLimit
                ? "takes the state past its state-limit of " + Sizes.format(8L * walk.limit)
                : "holds a " + member.object().getClass().getTypeName() + ", " + member.shape.obstacle();
        List<Field> fields = new ArrayList<>();
        for (int child = record; records.parent(child) >= 0; child = records.parent(child)) {
            Optional.ofNullable(graph.fieldOf(records, child)).ifPresent(fields::add);
        }
        return new CaptureFailure(new Paths(records).ofRecord(record).toString(), walk.overLimit, cause, fields);
    }
}
