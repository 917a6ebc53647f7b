package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A result may rest on a static field only after more jobs than commissioning runs. */
class WrittenStaticsTest {
    static final AtomicLong ATOMIC = new AtomicLong();
    static final long[] CELL = {0};
    static int count;
    static int rareCount;
    static boolean tripped;
    static double offset;
    static long statistics;
    static double buffer;
    static double lastX = Double.NaN;
    static double lastRoot = 1;
    static boolean ready;
    static double norm;

    enum Motor {
        LEFT;

        int starts;
    }

    abstract static class Law implements ControlLaw {
        @Input(min = 0, max = 1)
        double x;

        @Output
        double y;
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                law("count", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        y = ++count % 400_000 == 0 ? 0 : x;
                    }
                }),
                law("rareCount", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        rareCount += x == 0.123 ? 1 : 0;
                        y = rareCount > 3 ? 0 : x;
                    }
                }),
                law("tripped", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        if (x == 0.123) {
                            tripped = true;
                        }
                        y = tripped ? 0 : x;
                    }
                }),
                law("offset", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        if (x == 0.123) {
                            offset = x;
                        }
                        y = x - offset;
                    }
                }),
                law("ATOMIC", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        y = ATOMIC.incrementAndGet() > 400_000 ? 0 : x;
                    }
                }),
                law("CELL", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        y = CELL[0]++ > 400_000 ? 0 : x;
                    }
                }),
                law("Motor.LEFT.starts", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        y = Motor.LEFT.starts++ > 400_000 ? 0 : x;
                    }
                }));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refused")
    void oneOnWhichAResultRestsIsRefusedByName(String name, Supplier<Law> law) {
        assertThatThrownBy(() -> new Stage(1)
                        .agent(Task.of("law", law).period(Stage.PERIOD).build()))
                .hasMessageContaining("the step can change WrittenStaticsTest." + name + ',');
    }

    @Test
    void aCountABufferAndCachesAreAcceptedAndLeftAsTheyWere() {
        Task<Law> task = Task.<Law>of("law", () -> new Law() {
                    @Override
                    public void step(Tick tick) {
                        statistics++;
                        buffer = x + 1;
                        if (!ready) {
                            norm = Math.sqrt(2);
                            ready = true;
                        }
                        if (x != lastX) {
                            lastX = x;
                            lastRoot = Math.sqrt(x);
                        }
                        y = buffer * norm + lastRoot;
                    }
                })
                .period(Stage.PERIOD)
                .build();

        assertThat(new Stage(1).agent(task).run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(statistics).isBetween(256L, 100_000L);
    }

    private static Arguments law(String name, Supplier<Law> law) {
        return Arguments.of(name, law);
    }
}
