package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Signal;
import java.util.List;
import java.util.Map;

/**
 * What another version must know of a law to map what that has recorded.
 *
 * @param initial the state of a new instance. Its dictionary is that of all the recorded images
 * @param inputs the plain ones
 * @param tunables each by its {@linkplain SharedField#key key}, and {@code initialTunables} their image as the law was made
 * @param shared the {@linkplain Tables#names names} of the objects that its instances share
 */
public record RecordedLaw(
        Image initial, List<Signal> inputs, List<Signal> tunables, Image initialTunables, Map<Long, String> shared) {}
