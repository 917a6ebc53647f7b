package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import java.util.List;
import java.util.stream.IntStream;

/** Names the place where two images of one law differ. It allocates nothing for a state of the usual size. One thread at a time. */
public final class Differences {
    private final List<Signal> outputs;
    private final Records records;

    private final Paths paths;

    public Differences(Mapping mapping) {
        outputs = mapping.outputs().signals();
        records = new Records(mapping.layout().room.objects());

        paths = new Paths(records);
    }

    /** A plain output if one differs, else the first part of the state; empty if they are alike. Valid until the next call. */
    public CharSequence path(Image image, Image other) {
        int word = image.difference(other);
        if (word < image.head) {
            return word < 0 ? "" : outputs.get(word).name();
        }
        records.read(image);
        return paths.ofWord(Math.min(word, image.length - 1));
    }

    /** The paths of an image's first words. */
    public List<String> paths(Image image, int most) {
        records.read(image);
        return IntStream.range(image.head, Math.min(image.length, image.head + most))
                .mapToObj(word -> paths.ofWord(word).toString())
                .toList();
    }
}
