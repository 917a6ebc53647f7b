package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.image.Excerpt;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.util.List;
import java.util.stream.Stream;

/** Takes a law's outputs out of an image of its state. One thread. */
public final class OutputParts {
    private final List<Signal> plain;
    private final Excerpt excerpt;
    private final Image objects;

    /** @param fields the outputs that are objects, in the order of their references in an image of them */
    public OutputParts(Image initial, List<Signal> plain, List<Signal> fields) {
        this.plain = plain;
        List<String> names = fields.stream().map(Signal::name).toList();
        Type root = new Type("its outputs", Type.Form.FIELDS, List.of(), names);
        initial.dictionary.add(root);
        List<String> references = Records.of(initial).type(0).references;
        excerpt = new Excerpt(root, names.stream().mapToInt(references::indexOf).toArray(), 16);
        objects = new Image(initial.dictionary, 0, 16);
    }

    public List<Part> valuesIn(Image state) {
        excerpt.copy(state, objects);
        return Stream.concat(Part.ofEach(plain, state.words).stream(), Parts.ofSignals(objects).stream())
                .toList();
    }

    /** Two versions that have the same number their objects alike. */
    public List<String> shapesIn(Image state) {
        excerpt.copy(state, objects);
        return Parts.ofState(objects).stream()
                .filter(part -> part.text() != null)
                .map(part -> part.name() + (part.isShape() ? part.text() : ""))
                .toList();
    }
}
