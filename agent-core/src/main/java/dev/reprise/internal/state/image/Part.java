package dev.reprise.internal.state.image;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One value in an image, by its path.
 *
 * @param text a string's characters, or what stands for an object; null for a primitive
 * @param place its word in the image, or -1 if it lies in a constant
 */
public record Part(Signal signal, long word, @Nullable String text, int place) {
    public String name() {
        return signal.name();
    }

    /** Whether it tells of an object's class, length or aliasing, and is no value of its own. */
    public boolean isShape() {
        return signal.kind() == Kind.SHAPE;
    }

    public String format() {
        return text == null ? signal.format(word) : text;
    }

    /** One for each of a row of plain signals. */
    public static List<Part> ofEach(List<Signal> signals, long[] words) {
        return IntStream.range(0, signals.size())
                .mapToObj(i -> new Part(signals.get(i), words[i], null, i))
                .toList();
    }

    /** Whether it is at a path, or below it. */
    public boolean isIn(String path) {
        return name().startsWith(path)
                && (name().length() == path.length() || ".[".indexOf(name().charAt(path.length())) >= 0);
    }

    public Part under(String prefix) {
        return new Part(signal.named(prefix + name()), word, text, place);
    }

    public Part withUnit(String unit) {
        return new Part(new Signal(name(), signal.key(), signal.kind(), unit, signal.labels()), word, text, place);
    }
}
