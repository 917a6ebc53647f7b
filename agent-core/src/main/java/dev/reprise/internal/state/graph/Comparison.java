package dev.reprise.internal.state.graph;

import org.jspecify.annotations.Nullable;

/** The objects that a record's references stand for, while an object is compared with the record. */
class Comparison {
    /** By number, so the first is null. */
    @Nullable
    Object[] objects;

    /** Not 0 once a field has been found to differ. */
    long difference;

    Comparison(@Nullable Object[] objects) {
        this.objects = objects;
    }

    /** Whether some fields of an object have the values that some words do. */
    final boolean areHeld(Fields fields, Object object, long[] words, int at) {
        difference = 0;
        fields.compare.run(object, words, at, this);
        return difference == 0;
    }
}
