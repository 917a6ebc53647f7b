package dev.reprise.internal.replay.formatone;

import org.jspecify.annotations.Nullable;

/** One object that the replicas share and that commissioning never saw change. */
final class ConstantVariant extends Variant {
    private final Object constant;

    ConstantVariant(Object constant, long fingerprint) {
        super(constant.getClass(), fingerprint);
        this.constant = constant;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    boolean matches(Object object) {
        return object == constant;
    }

    @Override
    boolean owned() {
        return false;
    }

    @Override
    Object create(long[] words, @Nullable Object[] references) {
        return constant;
    }
}
