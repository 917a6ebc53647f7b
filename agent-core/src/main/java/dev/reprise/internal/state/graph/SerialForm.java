package dev.reprise.internal.state.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.SerializedLambda;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns what the JDK's objects keep to themselves, from their serial forms. Those are documented, and the same in every JDK. It
 * allocates, so each object is asked once.
 */
final class SerialForm {
    record MapSettings(float loadFactor, boolean accessOrder) {}

    /**
     * How to make a wrapper again.
     *
     * @param bytes its serial form, a byte to a character, with the number of each part in the part's place
     * @param parts the objects that it wraps
     */
    record Recipe(String bytes, List<Object> parts) {}

    /** What the JDK writes in place of a {@code List.of} or its like. */
    private static final String STAND_IN = "java.util.CollSer";

    private static final Pattern READABLE = Pattern.compile(
            "java\\.lang\\.invoke\\.SerializedLambda"
                    + "|java\\.util\\.(Collections\\$.*|Comparator(s\\$.*)?|Map\\$Entry|Arrays\\$ArrayList|TreeMap\\$.*SubMap)|\\[I|\\[Ljava\\.lang\\.Object;");

    private SerialForm() {}

    static MapSettings ofHashMap(Map<?, ?> map) {
        ByteBuffer form = ByteBuffer.wrap(bare(map, type -> {}));
        // The stream's head, and then an empty description for each class, which ends with a null.
        form.position(5);
        while (form.get() == ObjectOutputStream.TC_CLASSDESC) {
            form.get();
        }
        float loadFactor = form.getFloat();
        // The threshold; a block with the capacity and the size; a null for each key and value; and the block's end.
        int linked = form.position() + 4 + 10 + 2 * form.getInt(form.position() + 10) + 1;
        return new MapSettings(loadFactor, map instanceof LinkedHashMap && form.get(linked) != 0);
    }

    static Class<?> keyClassOf(EnumMap<?, ?> map) {
        List<Class<?>> classes = new ArrayList<>();
        bare(map, classes::add);
        return classes.stream().filter(Class::isEnum).findFirst().orElseThrow();
    }

    /** Null if it wraps something that writes a stand-in, and so cannot be found. */
    static @Nullable Recipe recipeOf(Object wrapper) {
        try {
            Recipe recipe = write(wrapper);
            // Any other stand-in is a new object each time.
            List<Object> parts = recipe.parts();
            boolean plain = parts.stream()
                    .allMatch(part ->
                            part instanceof RandomAccess || (part instanceof Map && Fields.isJdk(part.getClass())));
            List<Object> again = plain ? parts : write(wrapper).parts();
            return IntStream.range(0, again.size())
                            .allMatch(i -> isSame(again.get(i), parts.get(i))
                                    || ImmutableShape.of(parts.get(i).getClass()) != null)
                    ? recipe
                    : null;
        } catch (IOException e) {
            return null;
        }
    }

    /** Null if the bytes are no recipe. They can name none but the JDK's wrappers, and classes that the catalog admits. */
    static @Nullable Object make(Recipe recipe, Catalog catalog) {
        try (ObjectInputStream in =
                new ObjectInputStream(new ByteArrayInputStream(recipe.bytes().getBytes(ISO_8859_1))) {
                    {
                        enableResolveObject(true);
                        setObjectInputFilter(ObjectInputFilter.Config.createFilter(
                                "maxdepth=200;maxarray=" + recipe.bytes().length()));
                    }

                    @Override
                    protected Class<?> resolveClass(ObjectStreamClass described) throws ClassNotFoundException {
                        String name = described.getName();
                        return READABLE.matcher(name).matches()
                                ? Class.forName(name, false, null)
                                : catalog.admit(name);
                    }

                    @Override
                    protected Class<?> resolveProxyClass(String[] interfaces) throws ClassNotFoundException {
                        throw new ClassNotFoundException("a proxy is no wrapper");
                    }

                    @Override
                    protected Object resolveObject(Object object) {
                        return object instanceof int[] part ? recipe.parts().get(part[0]) : object;
                    }
                }) {
            return in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            return null;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Object one, Object other) {
        return one == other;
    }

    private static Recipe write(Object wrapper) throws IOException {
        List<Object> parts = new ArrayList<>();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            private @Nullable Object last;

            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                boolean inline = object instanceof String
                        || object instanceof SerializedLambda
                        || WrapperShape.of(object.getClass()) != null
                        || (object instanceof Object[] && last instanceof SerializedLambda);
                last = object;
                if (inline) {
                    return object;
                }
                parts.add(object.getClass().getName().equals(STAND_IN) ? resolved(object) : object);
                return new int[] {parts.size() - 1};
            }
        }) {
            out.writeObject(wrapper);
        }
        return new Recipe(bytes.toString(ISO_8859_1), parts);
    }

    /** A collection that cannot change, and has the members of the one that the stand-in is for. */
    private static Object resolved(Object standIn) {
        try {
            return ((MethodHandle) Instantiator.ask("readResolveForSerialization", standIn.getClass())).invoke(standIn);
        } catch (Throwable e) {
            throw Transfer.unchecked(e);
        }
    }

    /** An object's serial form, without its classes' descriptions and with a null for every other object. */
    private static byte[] bare(Object root, Consumer<Class<?>> classes) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected void writeClassDescriptor(ObjectStreamClass described) {
                classes.accept(described.forClass());
            }

            @Override
            protected @Nullable Object replaceObject(Object object) {
                return isSame(object, root) ? root : null;
            }
        }) {
            out.writeObject(root);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
