package dev.reprise.internal.state.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.UUID;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

class ClassFileTest {
    private static final String SAMPLE = Sample.class.getName();

    private final ClassFile file =
            ClassFile.of(SAMPLE, getClass().getClassLoader()).orElseThrow();

    static final class Sample implements RandomAccess {
        static long total;
        List<UUID> onlyInASignature = new ArrayList<>();
        BitSet[][] onlyInAnArray = {};

        /** Has each instruction whose length varies, and constants that take two places. */
        static void awkward(int choice) {
            choice += 1_000;
            int dense = switch (choice) {
                case 1 -> 5;
                case 2 -> 7;
                case 3 -> 11;
                default -> 0;
            };
            double sparse = switch (choice) {
                case 1 -> 0.25;
                case 1_000_000 -> 1e100;
                default -> 0;
            };
            total = Math.round(dense + sparse) + 123_456_789_012L;
        }

        static int one() {
            return 1;
        }

        static IntSupplier later() {
            return Sample::one;
        }
    }

    @Test
    void namesItsSupertypesAndTheClassesOfItsCodeAndSignatures() {
        assertThat(file.supertypes()).containsExactly("java.lang.Object", "java.util.RandomAccess");
        assertThat(file.mentions())
                .contains("java.util.ArrayList", "java.util.UUID", "java.util.BitSet")
                .noneMatch(name -> name.startsWith("["));
    }

    @Test
    void findsWhatAMethodUsesAfterSwitchesAndWideInstructions() {
        assertThat(file.usesOf(new ClassFile.Use(SAMPLE, "awkward", "(I)V")))
                .containsExactly(
                        new ClassFile.Use("java.lang.Math", "round", "(D)J"), new ClassFile.Use(SAMPLE, "total", "J"));
    }

    @Test
    void makingALambdaCountsAsCallingIt() {
        assertThat(file.usesOf(new ClassFile.Use(SAMPLE, "later", "()Ljava/util/function/IntSupplier;")))
                .contains(new ClassFile.Use(SAMPLE, "one", "()I"));
    }

    @Test
    void tellsMethodsApartByTheirDescriptors() {
        List<ClassFile.Use> methods =
                List.of(new ClassFile.Use(SAMPLE, "one", "()I"), new ClassFile.Use(SAMPLE, "one", "()J"));
        assertThat(methods).map(file::declares).containsExactly(true, false);
        assertThat(methods).map(file::lengthOf).containsExactly(2, 0);
    }

    @Test
    void thereIsNoneForTheJdkAMissingClassOrAFileCutShort() {
        ClassLoader cutting = new ClassLoader() {
            @Override
            public InputStream getResourceAsStream(String name) {
                return new ByteArrayInputStream(new byte[9]);
            }
        };
        assertThat(ClassFile.of("java.lang.String", getClass().getClassLoader()))
                .isEmpty();
        assertThat(ClassFile.of("no.such.Class", getClass().getClassLoader())).isEmpty();
        assertThat(ClassFile.of(SAMPLE, cutting)).isEmpty();
    }
}
