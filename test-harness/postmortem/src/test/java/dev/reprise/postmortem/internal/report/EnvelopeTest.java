package dev.reprise.postmortem.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.postmortem.internal.format.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
    private static List<Integer> plotted(IntPredicate ofInterest) {
        Envelope envelope = new Envelope(100);
        for (int sample = 0; sample < 100_000; sample++) {
            envelope.add(sample * 1_000L, sample);
            if (ofInterest.test(sample)) {
                envelope.keepDetail();
            }
        }
        ObjectNode chart = Json.object();
        envelope.plot(chart, "ramp");
        List<Integer> values = new ArrayList<>();
        chart.at("/series/0/y").forEach(value -> values.add(value.asInt()));
        return values;
    }

    @Test
    void theSamplesAroundAPlaceOfInterestSurviveThinning() {
        assertThat(plotted(sample -> sample == 5_000))
                .containsSequence(IntStream.rangeClosed(4_990, 5_010).boxed().toList());
    }

    @Test
    void itStaysBoundedIfEverySampleIsOfInterest() {
        assertThat(plotted(sample -> true)).hasSizeLessThan(350);
    }
}
