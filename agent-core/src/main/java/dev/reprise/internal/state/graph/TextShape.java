package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.io.File;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.URI;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A string, or another immutable value of the JDK's that its text gives exactly. The text is made once for each object. */
final class TextShape extends Shape {
    private record Spelling(Function<Object, String> write, BiFunction<String, Catalog, Object> read) {}

    private static final Set<Class<?>> PRIMITIVES = Set.of(
            boolean.class,
            byte.class,
            char.class,
            short.class,
            int.class,
            long.class,
            float.class,
            double.class,
            void.class);

    private final Spelling spelling;

    private TextShape(Class<?> type, Spelling spelling) {
        super(new Type(type.getName(), Type.Form.TEXT, List.of(), List.of()));
        this.spelling = spelling;
    }

    static @Nullable Shape of(Class<?> type) {
        Spelling spelling = Fields.isJdk(type) ? spellingOf(type) : null;
        return spelling == null ? null : new TextShape(type, spelling);
    }

    private static @Nullable Spelling spellingOf(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.String" -> plainly(text -> text);
            case "java.lang.Class" -> new Spelling(value -> ((Class<?>) value).getName(), TextShape::classNamed);
            case "java.math.BigDecimal" -> plainly(BigDecimal::new);
            case "java.math.BigInteger" -> plainly(BigInteger::new);
            case "java.math.MathContext" -> plainly(MathContext::new);
            case "java.util.UUID" -> plainly(UUID::fromString);
            case "java.net.URI" -> plainly(URI::create);
            case "java.io.File" -> plainly(File::new);
            case "java.util.Locale" ->
                new Spelling(value -> ((Locale) value).toLanguageTag(), (text, catalog) -> Locale.forLanguageTag(text));
            case "java.util.regex.Pattern" ->
                new Spelling(
                        value -> ((Pattern) value).flags() + ":" + value,
                        (text, catalog) -> patternOf(text.split(":", 2)));
            case "java.time.ZoneRegion", "java.time.ZoneOffset" -> plainly(ZoneId::of);
            default -> type.getPackageName().equals("java.time") ? parsed(type) : null;
        };
    }

    private static Spelling plainly(Function<String, Object> read) {
        return new Spelling(Object::toString, (text, catalog) -> read.apply(text));
    }

    private static @Nullable Spelling parsed(Class<?> type) {
        try {
            Method parse = type.getMethod("parse", CharSequence.class);
            return plainly(text -> {
                try {
                    return parse.invoke(null, text);
                } catch (ReflectiveOperationException e) {
                    throw Unloadable.malformed();
                }
            });
        } catch (NoSuchMethodException e) {
            return null;
        }
    }

    private static Pattern patternOf(String[] flagsAndText) {
        return Pattern.compile(flagsAndText[1], Integer.parseInt(flagsAndText[0]));
    }

    private static Class<?> classNamed(String name, Catalog catalog) {
        return PRIMITIVES.stream()
                .filter(type -> type.getName().equals(name))
                .findFirst()
                .orElseGet(() -> catalog.admit(name));
    }

    @Override
    void read(Object value, Reader out) {
        HandleEntry member = out.member();
        if (!(value instanceof String) && member.memo == null) {
            member.memo = spelling.write().apply(value);
        }
        String text = value instanceof String string ? string : (String) requireNonNull(member.memo);
        out.open(type);
        int at = out.openTail(Tail.of(text.length(), Kind.CHAR), type.tailWords(text.length()));
        long[] words = out.image.words;
        for (int i = 0; i < text.length(); i++) {
            words[at + i / 4] = (i % 4 == 0 ? 0 : words[at + i / 4]) | ((long) text.charAt(i) << (16 * (i % 4)));
        }
    }

    @Override
    boolean frozen() {
        return true;
    }

    @Override
    Object create(Source in) {
        // Interned, so that a law that compares a string with a literal by identity finds what it did before.
        return spelling.read().apply(in.text().intern(), in.catalog);
    }
}
