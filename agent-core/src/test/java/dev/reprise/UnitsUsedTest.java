package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.selftest.units.Unit;
import dev.reprise.internal.state.code.Reach;
import dev.reprise.internal.state.code.UnitsUsed;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** It stands outside the internal packages, whose code is never followed. */
class UnitsUsedTest {
    static final class Gain implements ControlLaw {
        double value;

        @Override
        public void step(Tick tick) {
            value = Math.max(3 * value, 1);
        }

        int neverCalled(int a, int b) {
            return a / b;
        }
    }

    static final class Halving implements DoubleUnaryOperator {
        @Override
        public double applyAsDouble(double operand) {
            return Math.sqrt(operand);
        }
    }

    static final class Delegating implements ControlLaw {
        double value;
        DoubleUnaryOperator curve = new Halving();

        @Override
        public void step(Tick tick) {
            value = curve.applyAsDouble(value);
        }
    }

    static final class Making implements ControlLaw {
        double value;

        @Override
        public void step(Tick tick) {
            DoubleUnaryOperator curve = new Halving();
            value = curve.applyAsDouble(value);
        }
    }

    static final class Looping implements ControlLaw {
        final double[] values = new double[64];

        @Override
        public void step(Tick tick) {
            for (int i = 0; i < values.length; i++) {
                values[i] = Math.fma(values[i], 2, 1);
            }
        }
    }

    static final class Opaque implements ControlLaw {
        BigDecimal value = BigDecimal.ONE;

        @Override
        public void step(Tick tick) {
            value = value.multiply(value);
        }
    }

    static final class Queueing implements ControlLaw {
        final Deque<Double> window = new ArrayDeque<>();
        double value;

        @Override
        public void step(Tick tick) {
            window.addLast(value);
            value = window.removeFirst();
        }
    }

    static final class Sorting implements ControlLaw {
        final List<Double> values = new ArrayList<>();

        @Override
        public void step(Tick tick) {
            values.sort(Comparator.naturalOrder());
        }
    }

    private static Set<Unit> of(Class<?> law, Class<?>... held) {
        return UnitsUsed.by(new Reach(law).hold(List.of(held)), true);
    }

    @Test
    void countsOnlyWhatTheStepCanReach() {
        assertThat(of(Gain.class)).containsExactly(Unit.FLOAT_MULTIPLY, Unit.SELECT);
    }

    @Test
    void followsAnInterfaceToAnObjectThatTheLawHoldsOrMakes() {
        assertThat(of(Delegating.class, Halving.class)).containsExactly(Unit.FLOAT_DIVIDE);
        assertThat(of(Making.class)).containsExactly(Unit.FLOAT_DIVIDE);
    }

    @Test
    void aLoopThatFillsAnArrayMayBeVectorised() {
        assertThat(of(Looping.class)).containsExactly(Unit.INT_ADD, Unit.COMPARE, Unit.FMA, Unit.VECTOR);
    }

    @Test
    void aCallThatCannotBeFollowedMayUseAnyUnit() {
        assertThat(of(Opaque.class)).contains(Unit.INT_MULTIPLY, Unit.INT_DIVIDE, Unit.SHIFT, Unit.MATH);
        assertThat(of(Delegating.class)).isEqualTo(of(Opaque.class));
    }

    @Test
    void aCollectionOnlyCountsAndComparesUnlessItIsGivenAFunction() {
        assertThat(of(Queueing.class))
                .containsExactly(Unit.INT_ADD, Unit.INT_MULTIPLY, Unit.SHIFT, Unit.LOGIC, Unit.COMPARE);
        assertThat(of(Sorting.class)).isEqualTo(of(Opaque.class));
    }

    @Test
    void fusingWithoutTheInstructionIsSuchACall() {
        assertThat(UnitsUsed.by(new Reach(Looping.class), false))
                .contains(Unit.INT_MULTIPLY)
                .doesNotContain(Unit.FMA);
    }
}
