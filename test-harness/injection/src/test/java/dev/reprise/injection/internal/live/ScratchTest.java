package dev.reprise.injection.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ScratchTest {
    @Test
    void aSignalLeavesNoDirectoryBehind() throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ScratchTest.class.getName())
                .start();
        Path directory = Path.of(process.inputReader().readLine());
        assertThat(directory).isNotEmptyDirectory();

        process.toHandle().destroy();
        process.waitFor();

        assertThat(directory).doesNotExist();
    }

    public static void main(String[] arguments) throws IOException {
        try (Scratch scratch = new Scratch()) {
            Files.createFile(scratch.path().resolve("wire"));
            System.out.println(scratch.path());
            System.in.read();
        }
    }
}
