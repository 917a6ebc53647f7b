package dev.reprise.postmortem.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The first test has the cases that the format's specification works through. */
class DataLogFileTest {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final DataLogFile file = new DataLogFile(bytes, "");

    @Test
    void writesTheBytesOfTheSpecification() {
        assertThat(written()).isEqualTo("5750494c4f47" + "0001" + "00000000");
        int entry = file.start(1_000_000, "test", "int64", "");
        assertThat(written())
                .isEqualTo("20001a40420f" + "0001000000" + "0400000074657374" + "05000000696e743634" + "00000000");
        file.append(1_000_000, entry, 3, Long.BYTES);
        assertThat(written()).isEqualTo("20010840420f" + "0300000000000000");
        file.setMetadata(1_000_000, entry, "{\"source\":\"NT\"}");
        assertThat(written()).isEqualTo("20001840420f" + "0201000000" + "0f0000007b22736f75726365223a224e54227d");
    }

    @Test
    void eachFieldOfARecordWidensWhenItMust() {
        written();
        file.append(0, 255, "");
        assertThat(written()).isEqualTo("00" + "ff" + "00" + "00");
        file.append(1L << 32, 256, "é".repeat(128));
        assertThat(written()).isEqualTo("45" + "0001" + "0001" + "0000000001" + "c3a9".repeat(128));
    }

    private String written() {
        String hex = HexFormat.of().formatHex(bytes.toByteArray());
        bytes.reset();
        return hex;
    }
}
