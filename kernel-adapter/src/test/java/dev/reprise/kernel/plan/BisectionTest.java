package dev.reprise.kernel.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BisectionTest {
    @Test
    void findsTheEdgeFromEitherSideAndTriesNeitherEnd() {
        for (long edge = 0; edge < 10; edge++) {
            long last = edge;
            List<Long> tried = new ArrayList<>();
            assertThat(Bisection.lastThatHolds(0, 10, number -> tried.add(number) && number <= last))
                    .isEqualTo(last);
            assertThat(Bisection.lastThatHolds(10, 0, number -> tried.add(number) && number > last))
                    .isEqualTo(last + 1);
            assertThat(tried).doesNotContain(0L, 10L);
        }
    }
}
