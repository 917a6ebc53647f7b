package dev.reprise.internal.base.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizesTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0 bytes",
        "1023, 1023 bytes",
        "1024, 1 KiB",
        "1100, 1.1 KiB",
        "102400, 100 KiB",
        "1048576, 1 MiB",
        "1572864, 1.5 MiB",
        "4294967296, 4096 MiB"
    })
    void takesTheLargestUnitAndAtMostOneDecimal(long bytes, String words) {
        assertThat(Sizes.format(bytes)).isEqualTo(words);
    }
}
