package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.LAW;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartsTest {
    private static List<String> lines(List<Part> parts) {
        return parts.stream().map(part -> part.name() + " = " + part.format()).toList();
    }

    private static Image holding(Image content) {
        Constant constant = Constant.named("table", content);
        Image image = new Sketch().add(LAW, 1, 2, 0).add(Type.CONSTANT, constant.id, 0).image;
        image.dictionary.add(constant);
        return image;
    }

    @Test
    void stateListsEachObjectOnceWithItsShape() {
        assertThat(lines(Parts.ofState(Sketch.tangle().image)))
                .containsExactly(
                        "gain = 7",
                        "left = a List of 2",
                        "left[1] = null",
                        "left[0] = a Node",
                        "left[0].x = 9",
                        "left[0].next = the object of left",
                        "right = a Map of 1",
                        "right.keys[0] = up",
                        "right[up] = the object of left[0]");
    }

    @Test
    void signalsAreListedUnderEveryPathButNotRoundACycle() {
        assertThat(lines(Parts.ofSignals(Sketch.tangle().image)))
                .containsExactly("gain = 7", "left[0].x = 9", "right.keys[0] = up", "right[up].x = 9");
    }

    @Test
    void aSmallConstantIsListedWholeAmongSignalsAndALargeOneByItsId() {
        assertThat(lines(Parts.ofSignals(holding(new Sketch().zeros(2).image))))
                .containsExactly("gain = 1", "left[0] = 0", "left[1] = 0");
        assertThat(lines(Parts.ofSignals(holding(new Sketch().zeros(300).image))))
                .hasSize(2)
                .last()
                .asString()
                .matches("left = constant \\p{XDigit}+");
    }

    @Test
    void aliasesThatDoubleAtEachStepGiveABoundedList() {
        Sketch sketch = new Sketch();
        IntStream.range(2, 62).forEach(next -> sketch.add(LAW, 0, next, next));
        assertThat(Parts.ofSignals(sketch.add(LAW, 0, 0, 0).image).size()).isBetween(61, 20_000);
    }

    @Test
    void theNamesInALongChainStayShortAndDistinct() {
        List<String> names = Parts.ofSignals(Sketch.chain(2_000).image).stream()
                .map(Part::name)
                .toList();
        assertThat(names).hasSize(2_001).doesNotHaveDuplicates().allMatch(name -> name.length() <= 400);
    }
}
