package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.replay.reading.JournalVisitor.Loss;
import dev.reprise.replay.Replay;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The journal works on JVMs other than the usual one, and leaves its host as it was. */
@Timeout(120)
class JournalHostTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path temporary;

    private String write(Path workingDirectory, String classPath, String... flags) throws IOException {
        List<String> all = new ArrayList<>(List.of(flags));
        all.add(Jvm.JOURNAL_FLAGS);
        List<String> command = Jvm.command(all, Journals.class, temporary.resolve("journal"), 200);
        command.set(command.indexOf(CLASS_PATH), classPath);
        return Jvm.output(new ProcessBuilder(command)
                .directory(workingDirectory.toFile())
                .redirectErrorStream(true)
                .start());
    }

    private void assertWhole(String output) {
        assertThat(output).contains("lost 0").doesNotContain("\tat ");
        assertThat(Replay.of(temporary.resolve("journal")).run())
                .extracting("jobs", "gaps", "divergences")
                .containsExactly(200L, 0L, 0L);
    }

    @Test
    void itIsWrittenWhereStringsAreNotCompactAsOn32BitArm() throws IOException {
        assertWhole(write(temporary, CLASS_PATH, "-XX:-CompactStrings"));

        // The END has one word.
        Path file = Contents.files(temporary, JournalDirectory.PLAIN_FRAMES).get(0);
        byte[] bytes = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(bytes, bytes.length - 32));
        assertThat(Contents.of(temporary.resolve("journal")).losses).isEmpty();
        Files.write(file, Arrays.copyOf(bytes, bytes.length - 40));
        assertThat(Contents.of(temporary.resolve("journal")).losses).isEqualTo(Map.of(Loss.DAMAGED, 1L));
    }

    @Test
    void itIsWrittenWhenAClassOfChroniclesCannotBeLoaded() throws IOException {
        String withoutWire = Arrays.stream(CLASS_PATH.split(File.pathSeparator))
                .filter(entry -> !entry.contains("chronicle-wire"))
                .collect(Collectors.joining(File.pathSeparator));
        assertThat(withoutWire).isNotEqualTo(CLASS_PATH);
        assertWhole(write(temporary, withoutWire));
    }

    @Test
    void itIsWrittenWhenTheHostHasLeftChronicleOut() throws IOException {
        String light = Arrays.stream(CLASS_PATH.split(File.pathSeparator))
                .filter(entry -> !entry.replace(File.separatorChar, '/').matches(".*/(net/openhft|com/github/jnr)/.*"))
                .collect(Collectors.joining(File.pathSeparator));
        assertWhole(write(temporary, light));
        assertThat(Contents.files(temporary, JournalDirectory.PLAIN_FRAMES)).hasSize(1);
    }

    @Test
    void noStraySystemPropertiesReachTheHost() throws IOException {
        Path below = Files.createDirectory(temporary.resolve("below"));
        Files.writeString(temporary.resolve("system.properties"), "stray=true");
        String output = write(below, CLASS_PATH + File.pathSeparator + temporary);
        assertWhole(output);
        assertThat(output).doesNotContain("property stray", "property system.properties", "] WARN ");
        assertThat(Contents.files(temporary, ".*\\.cq4")).hasSize(1);
    }

    @Test
    void propertiesThatTheHostNamesAreStillLoaded() throws IOException {
        Files.writeString(temporary.resolve("mine.properties"), "wanted=true");
        assertThat(write(temporary, CLASS_PATH, "-Dsystem.properties=mine.properties"))
                .contains("property wanted");
    }
}
