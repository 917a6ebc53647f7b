package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.trial.DataArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Flips the bits of every array that the agent keeps, one at a time, at each point of a job and of its recovery. By default each field
 * is struck once at each point, in a random word and bit; the slower laws take fewer points. With {@code -Dreprise.flips=each} every bit of every word is flipped.
 */
class FlippedBitsTest {
    private static final boolean EACH_BIT = "each".equals(System.getProperty("reprise.flips"));

    /** The words of a field that are flipped at every point, when each bit is. The live ones are found before the known answers'. */
    private static final int FIRST_WORDS = 64;

    private final Map<String, String> complaints = new TreeMap<>();
    private final List<Moment> moments = new ArrayList<>();
    private Drill<?> drill;
    private int flips;

    private record Moment(Drill.Scene scene, int point) {}

    private record Word(DataArray array, int index) {}

    @ParameterizedTest
    @CsvSource({
        "plain, SAME_CORE, 2, 1",
        "plain, CROSS_CORE, 2, 2",
        "plain, PARALLEL, 2, 2",
        "plain, PARALLEL, 3, 2",
        "objects, SAME_CORE, 2, 2",
        "objects, PARALLEL, 3, 4",
        "saving, CROSS_CORE, 2, 3",
        "tables, CROSS_CORE, 2, 24"
    })
    void noFlippedBitDeliversAWrongOutputOrCondemnsACoreOrCostsAVerdict(
            String law, Placement placement, int replicas, int sparseness) {
        drill = new Drill<>(
                DrillLaws.named(law),
                task -> task.placement(placement)
                        .replicas(replicas)
                        .guard(Guard.ON_ERROR)
                        .checkpointInterval(1),
                agent -> {});
        Stream.of(Drill.Scene.values()).forEach(this::findPoints);
        Map<String, List<Word>> fields = wordsByField();
        assertThat(fields.keySet())
                .contains(
                        "Image.words",
                        law.equals("objects") ? "JobInputs.origins" : "JobInputs.inputs",
                        "SealedRow.words",
                        "Answers.answers",
                        "Evidence.cores");

        fields.values().forEach(EACH_BIT ? this::flipEachBit : words -> flipAtEachPoint(words, sparseness));

        System.out.println(law + ", " + placement + ": " + flips + " flips in " + fields.size() + " fields, at "
                + moments.size() + " points");
        assertThat(complaints.entrySet()).isEmpty();
        assertThat(drill.play(Drill.Scene.CALM))
                .as("no flip has done lasting harm")
                .isEqualTo(Verdict.DELIVERED);
    }

    /** The default guard runs the law too, so a scene's fault would strike it in place of a replica. The flips are the only faults here. */
    @ParameterizedTest
    @EnumSource(names = {"SAME_CORE", "PARALLEL"})
    void noFlippedBitInWhatTheDefaultGuardKeepsDoesEither(Placement placement) {
        drill = new Drill<>(DrillLaws.named("plain"), task -> task.placement(placement), agent -> {});
        findPoints(Drill.Scene.CALM);
        wordsByField().values().forEach(words -> flipAtEachPoint(words, 1 + moments.size() / 8));
        assertThat(flips).isGreaterThan(200);
        assertThat(complaints.entrySet()).isEmpty();
        assertThat(drill.play(Drill.Scene.CALM)).isEqualTo(Verdict.DELIVERED);
    }

    /** Diagnosis repeats a job that a core got wrong, on an instance whose notes of its own last load have no seal. */
    @Test
    void aFlipInTheInstanceThatRepeatsAJobFailsNoCore() {
        drill = new Drill<>(
                DrillLaws.named("saving"),
                task -> task.placement(Placement.CROSS_CORE).guard(Guard.ON_ERROR),
                agent -> {});
        Stream.of(Drill.Scene.values()).forEach(this::findPoints);
        for (DataArray array : DataArray.allOf(drill.agent)) {
            if (array.name().equals("Image.words") && array.used() > 1) {
                flip(new Word(array, 1), 25, new Moment(Drill.Scene.LASTING_FAULT, 0));
                IntStream.range(0, 4)
                        .forEach(point -> flip(new Word(array, 1), 25, new Moment(Drill.Scene.MISCALCULATION, point)));
            }
        }
        assertThat(complaints.entrySet()).isEmpty();
    }

    private Map<String, List<Word>> wordsByField() {
        return DataArray.allOf(drill.agent).stream()
                .flatMap(array -> IntStream.range(0, array.used()).mapToObj(index -> new Word(array, index)))
                .collect(Collectors.groupingBy(word -> word.array().name(), TreeMap::new, Collectors.toList()));
    }

    private void findPoints(Drill.Scene scene) {
        int[] points = {0};
        prepare();
        drill.atPoint = kind -> points[0]++;
        Verdict verdict = drill.play(scene);
        drill.atPoint = kind -> {};
        drill.rest(true);
        assertThat(verdict)
                .isEqualTo(
                        switch (scene) {
                            case CALM, SPLIT -> Verdict.DELIVERED;
                            case BAD_SENSOR -> Verdict.FAIL_SAFE;
                            default -> Verdict.RECOVERED;
                        });
        assertThat(drill.complaints).isEmpty();
        IntStream.range(0, points[0]).forEach(point -> moments.add(new Moment(scene, point)));
    }

    private void flipAtEachPoint(List<Word> words, int sparseness) {
        SplittableRandom random = new SplittableRandom(flips);
        for (int moment = random.nextInt(sparseness); moment < moments.size(); moment += sparseness) {
            // The low bits of a small number turn it into another that looks right.
            Word word = words.get(
                    random.nextInt(random.nextInt(4) > 0 ? Math.min(words.size(), FIRST_WORDS) : words.size()));
            flip(word, random.nextInt(random.nextBoolean() ? 4 : Long.SIZE), moments.get(moment));
        }
    }

    private void flipEachBit(List<Word> words) {
        for (int word = 0; word < words.size(); word++) {
            int trials = Math.max(words.get(word).array().bits(), word < FIRST_WORDS ? moments.size() : 0);
            for (int trial = 0; trial < trials; trial++) {
                flip(words.get(word), trial + word, moments.get(flips % moments.size()));
            }
        }
    }

    /** The jobs after the flip call the fail-safe and undo the state, so that a flip which lay unread comes to light. */
    private void flip(Word word, int anyBit, Moment moment) {
        DataArray array = word.array();
        int bit = anyBit % array.bits();
        flips++;
        prepare();
        int[] points = {0};
        long[] damaged = {0};
        drill.atPoint = kind -> {
            if (points[0]++ == moment.point()) {
                array.flip(word.index(), bit);
                damaged[0] = array.get(word.index());
            }
        };
        drill.play(moment.scene());
        drill.play(Drill.Scene.BAD_SENSOR);
        drill.play(Drill.Scene.CALM);
        drill.rest(moment.scene() == Drill.Scene.LASTING_FAULT);
        drill.atPoint = kind -> {};
        // The next flip must be the only one again.
        if (points[0] > moment.point() && array.get(word.index()) == damaged[0]) {
            array.flip(word.index(), bit);
        }
        drill.complaints.forEach(complaint -> complaints.putIfAbsent(
                array.name(), "word " + word.index() + ", bit " + bit + ", " + moment + ": " + complaint));
        drill.complaints.clear();
    }

    private void prepare() {
        drill.renew();
        drill.play(Drill.Scene.CALM);
    }
}
