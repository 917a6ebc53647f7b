package dev.reprise.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RacesTest {
    @ParameterizedTest
    @CsvSource({"'Races.(?!Heavy)', 5", "Races.Heavy, 14"})
    void noRaceHasAForbiddenOutcome(String selector, int races, @TempDir Path directory) throws Exception {
        Jcstress run = Jcstress.run(selector, directory);
        assertThat(run.status()).as(run.output()).isZero();
        // A selector that matches nothing would pass.
        assertThat(run.races("OK")).as(run.output()).hasSize(races);
    }
}
