package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.util.Locale;

/** What one field or cell of an image holds. */
sealed interface Value permits Node, Value.Word, Value.Null {
    Value NULL = new Null();

    /** A primitive, or an enum's constant. */
    record Word(Signal signal, long bits) implements Value {
        /** An enum's constants go by their names. */
        boolean means(Word other) {
            return signal.kind() == other.signal.kind()
                    && (signal.kind() == Kind.ENUM ? text().equals(other.text()) : bits == other.bits);
        }

        @Override
        public String text() {
            return signal.format(bits);
        }

        @Override
        public String typeName() {
            return signal.kind().name().toLowerCase(Locale.ROOT);
        }
    }

    /** A reference to no object. */
    record Null() implements Value {
        @Override
        public String text() {
            return "null";
        }

        @Override
        public String typeName() {
            return "null";
        }
    }

    /** For a message. */
    String text();

    String typeName();
}
