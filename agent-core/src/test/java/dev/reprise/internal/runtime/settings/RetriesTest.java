package dev.reprise.internal.runtime.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.reprise.Retry;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetriesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"adaptive at 50ms", "Adaptive  AT 50 ms", " adaptive-at 0.05s", "adaptive\u00a0at\u00a050ms"})
    void theCostOfAFailSafeIsReadAsPeopleWriteIt(String text) {
        assertThat(Retries.parse(text))
                .isEqualTo(Retry.adaptive(Duration.ofMillis(50)))
                .isNotEqualTo(Retry.adaptive());
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "adaptive at 50ms", "200us", "3 attempts"})
    void whatIsWrittenReadsBack(String text) {
        assertThat(Retries.format(Retries.parse(text))).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive at", "adaptive at 50", "adaptive at -1ms", "adaptive at 400d", "65 attempts"})
    void aRefusalShowsEachForm(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Retries.parse(text))
                .withMessageContainingAll("200us", "3 attempts", "adaptive at 50ms");
    }
}
