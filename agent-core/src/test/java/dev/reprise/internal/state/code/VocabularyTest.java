package dev.reprise.internal.state.code;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The classes are compiled here, because nested ones all name each other. */
class VocabularyTest {
    @TempDir
    static Path classes;

    private Vocabulary vocabulary;

    @BeforeAll
    static void compile() throws IOException {
        Path source = Files.writeString(classes.resolve("Law.java"), """
                abstract class Law implements dev.reprise.ControlLaw, Runnable { Filter filter; java.util.List<Sample> samples; }
                interface Filter {}
                class Sample { Object stamp = new Stamp(); }
                class Stamp {}
                class Median implements Filter { Window window; }
                class WeightedMedian extends Median {}
                class Window {}
                abstract class OtherLaw implements dev.reprise.ControlLaw {}
                abstract class Chore implements Runnable {}
                class Owner { Law law; }""");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
    }

    @BeforeEach
    void startFromTheLaw() throws IOException {
        vocabulary =
                new Vocabulary(new URLClassLoader(new URL[] {classes.toUri().toURL()}) {
                    @Override
                    protected Class<?> loadClass(String name, boolean resolve) {
                        throw new AssertionError("it loaded " + name);
                    }
                });
        vocabulary.add("Law");
    }

    @Test
    void hasWhatTheLawNamesAtAnyRemoveAndTheirSubclasses() {
        assertThat(List.of("Stamp", "Sample", "Law", "WeightedMedian", "Median"))
                .allMatch(vocabulary::has);
    }

    @Test
    void lacksAClassThatOnlyNamesTheLawOrSharesAnInterfaceOfTheJdkOrOfReprise() {
        assertThat(List.of(
                        "Owner",
                        "Chore",
                        "OtherLaw",
                        "Missing",
                        ControlLaw.class.getName(),
                        "java.lang.ProcessBuilder"))
                .noneMatch(vocabulary::has);
    }

    @Test
    void aClassThatIsAddedBringsThoseThatItNames() {
        assertThat(vocabulary.has("Window")).isFalse();
        vocabulary.add("Median");
        assertThat(vocabulary.has("Window")).isTrue();
    }
}
