package dev.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The files that release 0.1.0 stored, and what it made of them. The README beside them says how they were recorded. */
final class Released {
    static final Path FILES =
            Path.of(System.getProperty("reprise.root"), "test-harness/cli/src/test/resources/released/0.1.0");

    static final Path LATEST = FILES.resolveSibling("e302f6a");

    private Released() {}

    static JsonNode json(String file) throws IOException {
        return Json.MAPPER.readTree(FILES.resolve(file).toFile());
    }

    static void unzip(Path archive, Path directory) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = directory.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
    }

    static String sha256(String text) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    }

    /** Checks that today's output has all that the release's had. An object may have gained keys. */
    static void assertKeeps(JsonNode today, JsonNode released) {
        assertKeeps(today, released, "");
    }

    private static void assertKeeps(JsonNode today, JsonNode released, String path) {
        if (released.isObject()) {
            released.forEachEntry((key, value) -> assertKeeps(today.path(key), value, path + '/' + key));
        } else if (released.isArray()) {
            assertThat(today.size()).as("the length of %s", path).isEqualTo(released.size());
            for (int i = 0; i < released.size(); i++) {
                assertKeeps(today.path(i), released.get(i), path + '/' + i);
            }
        } else if (released.isDouble() && today.isDouble()) {
            // Math's functions may differ in the last place from one JVM to another.
            assertThat(today.asDouble()).as(path).isCloseTo(released.asDouble(), withinPercentage(1e-7));
        } else {
            assertThat(today.toString()).as(path).isEqualTo(released.toString());
        }
    }
}
