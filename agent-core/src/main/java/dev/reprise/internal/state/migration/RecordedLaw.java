package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Signal;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/**
 * What another version must know of a law to map what that has recorded.
 *
 * @param initial the state of a new instance. Its dictionary is that of all the recorded images
 * @param inputs the plain ones
 * @param tunables each by its {@linkplain SharedField#key key}, and {@code initialTunables} their image as the law was made
 * @param shared the {@linkplain Tables#names names} of the objects that its instances share
 */
public record RecordedLaw(
        Image initial, List<Signal> inputs, List<Signal> tunables, Image initialTunables, Map<Long, String> shared) {
    /** The date at the time 0, as the law's constructor saw it; or empty if the law reads no clock of the JDK. */
    public OptionalLong epochMillis() {
        int place = tunables.stream().map(Signal::name).toList().indexOf(SharedField.EPOCH);
        if (place < 0) {
            return OptionalLong.empty();
        }
        Node words =
                (Node) Nodes.read(initialTunables, UnaryOperator.identity()).get(0).cells[0];
        return OptionalLong.of(((Value.Word) words.cells[place]).bits());
    }
}
