package dev.reprise.internal.state.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.Hoard;
import dev.reprise.internal.state.image.Dictionary;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamConstants;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A wrapper's recipe comes from a stored image, so it may name anything. */
class SerialFormTest {
    private static final AtomicBoolean INITIALISED = new AtomicBoolean();

    private final Catalog catalog = new Catalog(Hoard.class, FieldRoles.USUAL, new Dictionary());

    record Foreign() implements Serializable {}

    public interface Unheard extends Serializable {
        boolean EARLIER = INITIALISED.getAndSet(true);

        default boolean earlier() {
            return EARLIER;
        }
    }

    @Test
    void aWrapperIsMadeAgainAroundAnotherPart() {
        SerialForm.Recipe recipe = requireNonNull(SerialForm.recipeOf(Collections.unmodifiableList(new ArrayList<>())));
        List<String> part = new ArrayList<>();
        Object wrapper = SerialForm.make(new SerialForm.Recipe(recipe.bytes(), List.of(part)), catalog);
        part.add("seen through it");
        assertThat(wrapper).isEqualTo(part).isNotSameAs(part);
    }

    @Test
    void aClassThatTheLawCouldNotHoldIsRefusedByName() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Collections.singleton(new Foreign()));
        }
        assertThatThrownBy(() -> make(bytes))
                .isInstanceOf(Unloadable.class)
                .hasMessageContaining(Foreign.class.getName());
    }

    @Test
    void aProxyIsNoRecipeAndItsInterfaceIsNotInitialised() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeShort(ObjectStreamConstants.STREAM_MAGIC);
            out.writeShort(ObjectStreamConstants.STREAM_VERSION);
            out.write(new byte[] {ObjectStreamConstants.TC_OBJECT, ObjectStreamConstants.TC_PROXYCLASSDESC});
            out.writeInt(1);
            out.writeUTF(Unheard.class.getName());
            out.write(new byte[] {ObjectStreamConstants.TC_ENDBLOCKDATA, ObjectStreamConstants.TC_NULL});
        }
        boolean made = make(bytes) != null;
        assertThat(List.of(made, INITIALISED.get())).containsOnly(false);
    }

    private Object make(ByteArrayOutputStream bytes) {
        return SerialForm.make(new SerialForm.Recipe(bytes.toString(ISO_8859_1), List.of()), catalog);
    }
}
