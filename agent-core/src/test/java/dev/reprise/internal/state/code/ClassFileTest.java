package dev.reprise.internal.state.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ClassFileTest {
    private static final String SAMPLE = Sample.class.getName();

    static final class Sample implements RandomAccess {
        List<UUID> onlyInASignature = new ArrayList<>();
        BitSet[][] onlyInAnArray = {};
    }

    @Test
    void namesItsSupertypesAndTheClassesOfItsCodeAndSignatures() {
        ClassFile file = ClassFile.of(SAMPLE, getClass().getClassLoader()).orElseThrow();

        assertThat(file.supertypes()).containsExactly("java.lang.Object", "java.util.RandomAccess");
        assertThat(file.mentions())
                .contains("java.util.ArrayList", "java.util.UUID", "java.util.BitSet")
                .noneMatch(name -> name.startsWith("["));
    }

    @Test
    void readsAClassOfAJavaThatIsYetToCome() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("ClassFileTest$Sample.class")) {
            byte[] bytes = in.readAllBytes();
            bytes[7] = 120;

            assertThat(ClassFile.of(SAMPLE, giving(bytes)).orElseThrow().lengthOf("<init>", "()V"))
                    .isPositive();
        }
    }

    @Test
    void thereIsNoneForTheJdkAMissingClassOrAFileCutShort() {
        assertThat(ClassFile.of("java.lang.String", getClass().getClassLoader()))
                .isEmpty();
        assertThat(ClassFile.of("no.such.Class", getClass().getClassLoader())).isEmpty();
        assertThat(ClassFile.of(SAMPLE, giving(new byte[9]))).isEmpty();
    }

    private static ClassLoader giving(byte[] bytes) {
        return new ClassLoader() {
            @Override
            public InputStream getResourceAsStream(String name) {
                return new ByteArrayInputStream(bytes);
            }
        };
    }
}
