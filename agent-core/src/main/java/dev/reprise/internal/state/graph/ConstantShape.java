package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Type;
import org.jspecify.annotations.Nullable;

/** An object that belongs to a {@link Table}. Its record names it, and a load never writes it. */
final class ConstantShape extends Shape {
    static final ConstantShape INSTANCE = new ConstantShape();

    private ConstantShape() {
        super(Type.CONSTANT);
    }

    @Override
    void read(Object object, Reader out) {
        Table.Binding binding = (Table.Binding) requireNonNull(out.member().memo);
        int at = out.open(type);
        out.image.words[at] = binding.table().constant.id;
        out.image.words[at + 1] = binding.table().places.member(binding.record());
        out.image.refersTo(binding.table().constant);
    }

    @Override
    @Nullable
    Object create(Source in) {
        return null;
    }

    @Override
    boolean frozen() {
        return true;
    }
}
