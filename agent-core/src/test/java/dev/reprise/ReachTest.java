package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.code.Reach;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Dictionary;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** Each way to a static field leads to one of its own. */
class ReachTest {
    static int direct;
    static int inherited;
    static int accepted;
    static int byLambda;
    static int byReference;
    static int byFactory;
    static int byStaticFunction;
    static int byHeldObject;
    static int byMadeObject;
    static int byComparator;
    static int byDefaultMethod;
    static int byObjectInAStatic;
    static int byEnumBody;
    static int byText;
    static int onlyConstructed;
    static int neverHeld;

    static final IntSupplier FUNCTION = () -> byStaticFunction;
    static final Source SOURCE = new InAStatic();

    interface Source {
        int value();

        default int twice() {
            return byDefaultMethod + value();
        }
    }

    record Held() implements Source {
        @Override
        public int value() {
            return byHeldObject;
        }
    }

    record Made() implements Source, Comparable<Made> {
        @Override
        public int value() {
            return byMadeObject;
        }

        @Override
        public int compareTo(Made other) {
            return byComparator;
        }

        @Override
        public String toString() {
            return Integer.toString(byText);
        }
    }

    record InAStatic() implements Source {
        @Override
        public int value() {
            return byObjectInAStatic;
        }
    }

    record NeverHeld() implements Source {
        @Override
        public int value() {
            return neverHeld;
        }
    }

    enum Gear {
        LOW {
            @Override
            int pull() {
                return byEnumBody + ratio;
            }
        };

        int ratio = 3;

        abstract int pull();
    }

    static final class Elsewhere {
        static LongSupplier make() {
            return () -> byFactory;
        }

        static double referred() {
            return byReference;
        }
    }

    static class Base {
        int helper() {
            return inherited;
        }
    }

    static final class Law extends Base implements ControlLaw {
        @Output
        double sum;

        final int first = onlyConstructed;
        final IntSupplier lambda = () -> byLambda;
        final DoubleSupplier reference = Elsewhere::referred;
        final LongSupplier made = Elsewhere.make();
        final Source held = new Held();
        Gear gear = Gear.LOW;

        @Override
        public void step(Tick tick) {
            Source local = new Made();
            sum = direct
                    + helper()
                    + lambda.getAsInt()
                    + reference.getAsDouble()
                    + made.getAsLong()
                    + FUNCTION.getAsInt()
                    + held.twice()
                    + local.value()
                    + SOURCE.value()
                    + gear.pull()
                    + Collections.max(List.of(new Made(), new Made())).hashCode()
                    + ("" + local).length();
        }

        @Override
        public boolean accept(Tick tick) {
            return accepted == 0;
        }
    }

    @Test
    void findsEachFieldThatAStepCanUseAndNoOther() {
        Survey survey = new Survey(Law::new, FieldRoles.USUAL, new Dictionary(), graph -> {});

        assertThat(survey.shared().all())
                .extracting(field -> field.name().replace("ReachTest.", ""))
                .containsExactlyInAnyOrder(
                        "direct",
                        "inherited",
                        "accepted",
                        "byLambda",
                        "byReference",
                        "byFactory",
                        "byStaticFunction",
                        "byHeldObject",
                        "byMadeObject",
                        "byComparator",
                        "byDefaultMethod",
                        "byObjectInAStatic",
                        "byEnumBody",
                        "byText",
                        "FUNCTION",
                        "SOURCE",
                        "Gear.LOW.ratio");
        assertThat(survey.shared().reach.codeHashes())
                .containsKey(Elsewhere.class.getName())
                .doesNotContainKey(NeverHeld.class.getName());
    }

    static final class Reporting implements ControlLaw {
        @Output
        int depth;

        @Override
        public void step(Tick tick) {
            depth = tick.job() < 0 ? Thread.currentThread().getStackTrace().length : 0;
        }
    }

    @Test
    void aStackTraceIsNoLookAtTheThread() {
        assertThat(new Reach(Reporting.class).callsOutTo(".*Thread.*"))
                .containsOnlyKeys("java.lang.Thread.getStackTrace");
    }
}
