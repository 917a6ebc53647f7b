package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of the JDK's mutable classes, or a subclass of one. The JDK's part goes by its public methods, and the subclass's by its fields.
 *
 * <pre>| type | the JDK's primitives | the subclass's fields | the JDK's references | a tail |</pre>
 */
abstract class JdkShape extends Shape {
    final Class<?> of;
    private final Fields own;
    private final int traits;

    JdkShape(Class<?> of, Fields own, Type.Form form, List<Signal> traits, List<String> references) {
        super(new Type(
                of.getName(),
                form,
                Stream.concat(traits.stream(), own.primitiveSignals().stream()).toList(),
                Stream.concat(own.referenceNames().stream(), references.stream())
                        .toList()));
        this.of = of;
        this.own = own;
        this.traits = traits.size();
    }

    /** Adds the JDK's part. Its primitives start at {@code at}, and its references at {@code referencesAt}. */
    abstract void readBase(Object object, Reader out, int at, int referencesAt);

    abstract void writeBase(Object object, Source in);

    /** Which of a record's references is the JDK's first. */
    final int firstReference() {
        return own.all.size() - own.primitives;
    }

    @Override
    final void read(Object object, Reader out) {
        int at = out.open(type);
        own.read.run(object, out.image.words, at + traits, out);
        readBase(object, out, at, at + traits + own.all.size());
    }

    /** A subclass's hooks may read its fields while it is filled, and may write them too. */
    @Override
    final void write(Object object, Source in) {
        own.write.run(object, in.words(), in.first() + traits, in.chosen);
        writeBase(object, in);
        own.write.run(object, in.words(), in.first() + traits, in.chosen);
    }

    @Override
    final @Nullable Field field(int reference) {
        return reference < firstReference() ? own.all.get(own.primitives + reference) : null;
    }
}
