package dev.reprise.kernel.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LockedMemoryTest {
    @ParameterizedTest
    @CsvSource({
        "unlimited, 0000000000000000, 0 0 4294967295, true",
        "8388608, 0000000000004000, 0 0 4294967295, true",
        "68719476736, 000001ffffffbfff, 0 0 4294967295, false",
        "8388608, 000001ffffffffff, 0 1000 1, false"
    })
    void laterMappingsAreLockedOnlyWhereNoLimitCanMakeThemFail(
            String limit, String capabilities, String users, boolean expected, @TempDir Path process)
            throws IOException {
        Files.writeString(
                process.resolve("limits"),
                "Max open files 1024 4096 files\nMax locked memory " + limit + " unlimited bytes\n");
        Files.writeString(process.resolve("status"), "Name:\tjava\nCapEff:\t" + capabilities + '\n');
        Files.writeString(process.resolve("uid_map"), "   " + users + '\n');
        assertThat(LockedMemory.hasNoLimit(process)).isEqualTo(expected);
    }
}
