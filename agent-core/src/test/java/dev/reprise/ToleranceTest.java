package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recorded machine's {@code exp} is one place above today's. A snapshot comes every 100 jobs. */
class ToleranceTest {
    private static final int JOBS = 1_000;
    private static final DoubleUnaryOperator TODAY = StrictMath::exp;
    private static final DoubleUnaryOperator RECORDED = x -> Math.nextUp(StrictMath.exp(x));
    private static final LongToDoubleFunction NONE = job -> 0;

    private final Stage stage = new Stage(2);
    private LongToDoubleFunction outputError = NONE;
    private LongToDoubleFunction stateError = NONE;
    private LongToDoubleFunction hiddenError = NONE;
    private boolean gainByExp;

    @TempDir
    Path journal;

    record Pair(double first, float second) {}

    static final class Law implements ControlLaw {
        @Input(min = -1, max = 1)
        double input;

        /** It is exactly 0 today whenever the input is, and not quite on the other machine. */
        @Output
        double crossing;

        @Output
        double total;

        @Output
        Pair pair = new Pair(0, 0);

        private final transient DoubleUnaryOperator exp;
        private final transient ToleranceTest faults;
        private final double gain;
        private double hidden = 1;

        Law(DoubleUnaryOperator exp, ToleranceTest faults, boolean gainByExp) {
            this.exp = exp;
            this.faults = faults;
            gain = gainByExp ? exp.applyAsDouble(-0.1) : 0.9;
        }

        @Override
        public void step(Tick tick) {
            double value = exp.applyAsDouble(input);
            crossing = value - 1 + faults.outputError.applyAsDouble(tick.job());
            total = gain * total + value + faults.stateError.applyAsDouble(tick.job());
            hidden += value + faults.hiddenError.applyAsDouble(tick.job());
            pair = new Pair(value, (float) value);
        }
    }

    private void record() {
        int[] job = {0};
        Task<Law> task = Task.of("law", () -> new Law(RECORDED, this, gainByExp))
                .period(Stage.PERIOD)
                .sense(law -> law.input = (job[0] % 21 - 10) / 10.0)
                .build();
        try (Agent agent = Stage.assemble(stage.builder(task).journal(journal))) {
            for (; job[0] < JOBS; job[0]++) {
                agent.run(task);
                stage.now += 10_000_000;
            }
        }
    }

    private Replay replay() {
        return Replay.of(journal).law("law", () -> new Law(TODAY, new ToleranceTest(), gainByExp));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lastPlacesAreCountedApartAndAPlantedWrongOutputIsStillFound(boolean inTheConstructorToo) {
        gainByExp = inTheConstructorToo;
        outputError = job -> job == 555 ? 1e-7 : 0;
        record();
        assertThat(replay().run().divergences()).isGreaterThan(900);
        Replay.Result result = replay().tolerance(1e-9).run();
        assertThat(result)
                .extracting("jobs", "divergences", "toleratedJobs")
                .containsExactly((long) JOBS, 1L, JOBS - 1L);
        assertThat(result.first().get(0).toString()).startsWith("run 1, law job 555: `crossing` was ");
    }

    @Test
    void aWildValueWidensNoBound() {
        outputError = job -> job == 300 ? 1e12 : (job == 302 ? 1e-3 : 0);
        record();
        assertThat(replay().tolerance(1e-9).run().first())
                .extracting(Replay.Divergence::job)
                .containsExactly(OptionalLong.of(300), OptionalLong.of(302));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWrongStateThatNoOutputShowsIsFoundAtTheNextSnapshot(boolean inTheConstructorToo) {
        gainByExp = inTheConstructorToo;
        hiddenError = job -> job == 250 ? 1e-3 : 0;
        record();
        assertThat(replay().tolerance(1e-9).run().first()).singleElement().satisfies(found -> {
            assertThat(found.signal()).contains("hidden");
            assertThat(found.job().orElseThrow()).isBetween(250L, 350L);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatIsToleratedDoesNotCarryOverASnapshot(boolean inTheConstructorToo) {
        gainByExp = inTheConstructorToo;
        // The sum grows by about 1.2 a job. These stay below a billionth of it over any 100 jobs, and pass that over
        // 300.
        hiddenError = job -> 1e-9 * (double) job / 120;
        record();
        assertThat(replay().tolerance(1e-9).run().divergences()).isZero();
    }

    @Test
    void errorsThatAreEachWithinTheBoundAreFoundOnceTheirSumIsNot() {
        stateError = job -> job >= 500 ? 5e-9 : 0;
        record();
        assertThat(replay().tolerance(1e-9).run().first().get(0).job().orElseThrow())
                .isBetween(501L, 510L);
    }

    @Test
    void itIsSuggestedOnlyForAJournalOfAnotherArchitecture(@TempDir Path other) throws IOException {
        record();
        assertThat(replay().run().notes()).noneMatch(note -> note.contains("tolerance"));
        List<long[]> records = new ArrayList<>(Frames.read(journal));
        long[] header = records.get(0);
        RecordWriter name = new RecordWriter(16).start(RecordType.HEADER, 0).text(RunHeader.thisArchitecture());
        int at = Collections.indexOfSubList(
                Arrays.stream(header).boxed().toList(),
                Arrays.stream(name.words(), 1, name.length()).boxed().toList());
        header[at + 1] ^= 1;
        assertThat(RunHeader.read(new RecordReader().wrap(header, header.length))
                        .architecture())
                .isNotEqualTo(RunHeader.thisArchitecture());
        journal = Frames.write(other.resolve("segment-000001"), records);
        assertThat(replay().run().notes()).anyMatch(note -> note.contains("--tolerance 1e-9"));
        assertThat(replay().tolerance(1e-9).run().notes()).noneMatch(note -> note.contains("--tolerance"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e-9, 1, Double.NaN})
    void whatIsNoFractionIsRefused(double fraction) {
        assertThatThrownBy(() -> replay().tolerance(fraction)).hasMessageContaining("such as 1e-9");
    }
}
