package dev.reprise.internal.state.code;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Statics;
import java.lang.reflect.Field;
import java.util.List;
import org.junit.jupiter.api.Test;

/** In the eyes of the search, a class under {@code dev.reprise.internal} is the agent's own, so the laws lie elsewhere. */
class StaticFieldsTest {
    private static List<String> names(List<Field> fields) {
        return fields.stream().map(Field::getName).toList();
    }

    @Test
    void findsWhatTheStepAndTheAcceptanceTestReachAndNothingElse() {
        assertThat(names(StaticFields.near(Statics.Law.class, List.of())))
                .containsExactlyInAnyOrder("written", "inherited", "accepted");
    }

    @Test
    void followsACallThroughAnInterfaceIntoTheObjectsThatTheLawHolds() {
        assertThat(names(StaticFields.near(Statics.Law.class, List.of(Statics.Counter.class))))
                .contains("counted");
    }

    @Test
    void followsALambdaThatTheConstructorMade() {
        assertThat(names(StaticFields.near(Statics.Law.class, List.of(new Statics.Law().source.getClass()))))
                .contains("captured");
    }

    @Test
    void aSentinelIsAFinalStaticOfItsOwnClass() {
        assertThat(names(StaticFields.sentinelsOf(Statics.Pose.class))).containsExactly("ORIGIN");
    }
}
