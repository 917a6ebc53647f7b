package dev.reprise.internal.state.image;

import static dev.reprise.internal.state.image.Sketch.LAW;
import static dev.reprise.internal.state.image.Sketch.LIST;
import static dev.reprise.internal.state.image.Sketch.MAP;
import static dev.reprise.internal.state.image.Sketch.NODE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExcerptTest {
    private static final Type ROOT = new Type("its outputs", Type.Form.FIELDS, List.of(), List.of("right"));

    private final Excerpt excerpt = new Excerpt(ROOT, new int[] {1}, 0);
    private final Image into = new Image(new Dictionary(), 0, 0);

    @Test
    void takesAllThatAFieldLeadsToAndNumbersItAnew() {
        excerpt.copy(Sketch.tangle().image, into);
        assertThat(into.toArray())
                .isEqualTo(new Sketch()
                        .add(ROOT, 2)
                        .add(MAP, Tail.of(1, Kind.SHAPE), 3, 4)
                        .add(Sketch.TEXT, Tail.of(2, Kind.CHAR), 'u' | 'p' << 16)
                        .add(NODE, 9, 5)
                        .add(LIST, Tail.of(2, Kind.SHAPE), 4, 0)
                        .image
                        .toArray());
        assertThat(IntStream.range(0, excerpt.count()).map(excerpt::source)).containsExactly(0, 2, 4, 3, 1);
    }

    @Test
    void leavesOutTheOtherFieldsAndTheLastExcerpt() {
        excerpt.copy(Sketch.tangle().image, into);
        excerpt.copy(Sketch.chain(3).image, into);
        assertThat(into.toArray()).containsExactly(ROOT.id, 0);
    }

    @Test
    void keepsOnlyTheConstantsThatItRefersTo() {
        Constant left = Constant.named("left", Sketch.chain(1).image);
        Constant right = Constant.named("right", Sketch.chain(1).image);
        Image source =
                new Sketch().add(LAW, 0, 2, 3).add(Type.CONSTANT, left.id, 0).add(Type.CONSTANT, right.id, 0).image;
        List.of(left, right).forEach(source::refersTo);
        excerpt.copy(source, into);
        assertThat(into.constants()).containsExactly(right);
    }
}
