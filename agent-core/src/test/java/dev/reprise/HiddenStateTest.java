package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.commissioning.Commissioning;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** State that lies where an image does not look: in static and transient fields, in closed classes, and in the callbacks' instance. */
class HiddenStateTest {
    private final Stage stage = new Stage(1);

    private static <L extends ControlLaw> Task.Builder<L> task(Supplier<L> factory) {
        return Task.of("law", factory).period(Stage.PERIOD);
    }

    /** Like a library's kinematics, it remembers a heading that only a standstill brings out. */
    static final class HoldsHeading extends CommissioningTest.Law {
        private static final double[] HEADING = new double[1];

        @Override
        public void step(Tick tick) {
            HEADING[0] = in == 0 ? HEADING[0] : in;
            out = HEADING[0];
        }
    }

    @Test
    void aStaticThatOnlyAZeroBringsOutIsRefusedByName() {
        assertThatThrownBy(() -> stage.agent(task(HoldsHeading::new).build()))
                .hasMessageContainingAll("HoldsHeading.HEADING", "instance field");
    }

    static final class SetsAClock extends CommissioningTest.Law {
        private static long clock;

        @Override
        public void step(Tick tick) {
            clock = tick.job();
            out = in + clock;
        }
    }

    @Test
    void aStaticThatEachJobSetsFirstIsAcceptedWithAWarning() {
        Task<SetsAClock> task = task(SetsAClock::new).build();

        assertThat(Commissioning.of(task, task.factory(), stage, 0, false)
                        .facts()
                        .warnings())
                .singleElement()
                .asString()
                .contains("SetsAClock.clock");
    }

    static final class Geared extends CommissioningTest.Law {
        double gain = 1;

        @Override
        public void step(Tick tick) {
            out = in * gain;
        }
    }

    @Test
    void aSenseThatWritesStateIsToldOf() {
        Task<Geared> task = task(Geared::new).sense(law -> law.gain = 5).build();
        Agent agent = stage.agent(task);
        IntStream.range(0, 600).forEach(job -> agent.run(task));

        assertThat(stage.story(agent)).contains("gain", "@Input");
        assertThat(stage.incidents).extracting(Incident::kind).containsExactly(Incident.Kind.WARNING);
    }

    /** As a library's collection would be, but for the methods that write its serial form. */
    static final class Window implements Serializable {
        private static final long serialVersionUID = 1L;
        private transient long sum;
    }

    static final class Sums extends Twin.Law {
        private final Window window = new Window();

        @Override
        void feed(long value) {
            window.sum += value;
        }

        @Override
        long report() {
            return window.sum;
        }
    }

    @Test
    void aSerialisableClasssTransientFieldIsStateWhereResultsRestOnIt() {
        assertThat(new Twin<>(Sums::new, 1).throughUpsets(200).verdicts.get(Verdict.RECOVERED))
                .isGreaterThan(15);
    }

    /** Like EJML's matrices, it makes a helper again when it is read, and the helper notes its last use. */
    static final class Matrix implements Serializable {
        private static final long serialVersionUID = 1L;
        private final double[] cells = new double[100];
        private transient int lastUse;

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            lastUse = 0;
        }
    }

    static final class Scheduled extends CommissioningTest.Law {
        private final Matrix[] gains = Stream.generate(Matrix::new).limit(100).toArray(Matrix[]::new);

        @Override
        public void step(Tick tick) {
            Matrix gain = gains[(int) (in * 99)];
            gain.lastUse++;
            out = gain.cells[0];
        }
    }

    @Test
    void aCacheThatAClassMakesAnewWhenItIsReadStaysScratch() {
        Task<Scheduled> task = task(Scheduled::new).build();

        assertThat(Commissioning.of(task, task.factory(), stage, 0, false)
                        .facts()
                        .roles()
                        .tables())
                .containsExactly("gains");
    }

    /** Its private fields stand for a library's. */
    static final class Driver {
        private final Thread owner = Thread.currentThread();
        private long calledAt;
    }

    static final class Drives extends Twin.Law {
        private final Driver driver = new Driver();
        private long total;

        @Override
        void feed(long value) {
            driver.calledAt = System.nanoTime();
            total += driver.owner == null ? 0 : value;
        }

        @Override
        long report() {
            return total;
        }
    }

    @Test
    void followingEachRefusalLeadsToAProtectedLaw() {
        assertThatThrownBy(() -> new Twin<>(Drives::new, 1))
                .hasMessageContainingAll("java.lang.Thread", ".constant(\"driver.owner\")");
        assertThatThrownBy(() -> new Twin<>(Drives::new, 1, task -> task.constant("driver.owner"), agent -> {}))
                .hasMessageContaining(".scratch(\"driver.calledAt\")");

        Twin<Drives> twin = new Twin<>(
                Drives::new,
                1,
                task -> task.constant("driver.owner").scratch(Driver.class.getName() + "#calledAt"),
                agent -> {});

        assertThat(twin.throughUpsets(200).verdicts.get(Verdict.RECOVERED)).isGreaterThan(15);
    }

    @Test
    void aPathThatLeadsNowhereIsRefused() {
        assertThatThrownBy(() -> stage.agent(task(Geared::new).scratch("gian").build()))
                .hasMessageContaining("the path gian");
    }

    static final class Dithers extends Twin.Law {
        private final Random random = new Random(5);
        private double noise;

        @Override
        void feed(long value) {
            noise = random.nextGaussian();
        }

        @Override
        long report() {
            return Double.doubleToLongBits(noise);
        }
    }

    @Test
    void randomIsStateOnceItsPackageIsOpen() throws IOException {
        assertThat(Jvm.output(Jvm.start(List.of("--add-opens=java.base/java.util=ALL-UNNAMED"), HiddenStateTest.class)))
                .contains("RECOVERED=")
                .doesNotContain("Exception", "Error");
    }

    public static void main(String[] arguments) {
        System.out.println(new Twin<>(Dithers::new, 1).throughUpsets(200).verdicts);
    }
}
