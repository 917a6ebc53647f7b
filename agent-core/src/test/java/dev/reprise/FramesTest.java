package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.frame.FrameReceiver;
import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The frames that a task sends, read as a receiver would. */
class FramesTest {
    private static final int ID = 0x0a0b0c0d;

    private final List<String> frames = new ArrayList<>();
    private final List<FrameReceiver.Status> statuses = new ArrayList<>();
    private final List<Failure.Cause> failures = new ArrayList<>();
    private final FrameReceiver receiver = new FrameReceiver(ID, Duration.ofMillis(10));

    static final class Zero implements ControlLaw {
        @Output
        int nothing;

        @Override
        public void step(Tick tick) {}
    }

    static final class Mixed implements ControlLaw {
        @Output
        double torque;

        @Output
        boolean on;

        @Output
        final short[] duty = new short[2];

        @Output
        Guard mode = Guard.NEVER;

        @Output
        float angle;

        @Override
        public void step(Tick tick) {
            torque = 1.5;
            on = true;
            duty[0] = 0x0102;
            duty[1] = -2;
            mode = Guard.ALWAYS;
            angle = -2;
        }
    }

    static final class Boxed implements ControlLaw {
        @Output
        List<Double> speeds = List.of();

        @Override
        public void step(Tick tick) {}
    }

    static final class Wide implements ControlLaw {
        @Output
        final double[] all = new double[511];

        @Override
        public void step(Tick tick) {}
    }

    private <L extends ControlLaw> Task<L> framed(Task.Builder<L> task, Placement placement) {
        return task.period(Stage.PERIOD)
                .placement(placement)
                .failSafe((law, failure) -> failures.add(failure.cause()))
                .frames(ID, frame -> {
                    statuses.add(receiver.check(frame, 0));
                    byte[] bytes = new byte[frame.remaining()];
                    frame.get(bytes);
                    frames.add(HexFormat.of().formatHex(bytes));
                })
                .build();
    }

    /** The two examples for Profile 4 in AUTOSAR's E2E Protocol Specification. */
    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void theBytesAreThoseOfTheSpecification(Placement placement) {
        Task<Zero> task = framed(Task.of("zero", Zero::new), placement);
        Agent agent = new Stage(2).agent(task);
        agent.run(task);
        agent.run(task);
        assertThat(frames).containsExactly("001000000a0b0c0d862b055600000000", "001000010a0b0c0da58e680700000000");
    }

    @Test
    void thePayloadHasEachOutputInOrderAndAsWideAsItsType() {
        Task<Mixed> task = framed(Task.of("mixed", Mixed::new), Placement.PARALLEL);
        new Stage(2).agent(task).run(task);
        assertThat(frames.get(0).substring(2 * FrameReceiver.HEADER_BYTES))
                .isEqualTo("3ff8000000000000" + "01" + "0102fffe" + "0003" + "c0000000");
    }

    @ParameterizedTest
    @CsvSource({"CROSS_CORE, 2", "PARALLEL, 2", "PARALLEL, 3"})
    void aRecoveredJobHasAFrameThatIsAcceptedAndRight(Placement placement, int replicas) {
        Stage stage = new Stage(3);
        Task<Adder> task = framed(Adder.task(stage).replicas(replicas), placement);
        Agent agent = stage.agent(task);
        for (int job = 0; job < 12; job++) {
            stage.fault(job % 2, 0, job % 3 == 0 ? 0 : 50 * Stage.STEP_NANOS);
            agent.run(task);
            IntStream.range(0, 3).forEach(agent::clearQuarantine);
            stage.now += 50_000_000;
        }
        assertThat(agent.health().task("adder").recovered()).isGreaterThan(4);
        assertThat(statuses).hasSize(12).containsOnly(FrameReceiver.Status.ACCEPTED);
        assertThat(frames.get(11)).endsWith(Long.toHexString(Double.doubleToLongBits(12)));
    }

    @Test
    void oneCoreAloneSendsNoFrame() {
        Stage stage = new Stage(2);
        Task<Adder> task = framed(Adder.task(stage), Placement.PARALLEL);
        Agent agent = stage.agent(task);
        stage.delays[1] = Stage.FOR_EVER;
        agent.run(task);
        stage.release(1);
        stage.fault(1, 0, Stage.FOR_EVER);
        agent.run(task);
        assertThat(failures).containsExactly(Failure.Cause.LATE, Failure.Cause.UNCONFIRMED);
        assertThat(frames).isEmpty();
    }

    @Test
    void aTransmitThatThrowsIsTheActuatorsFailure() {
        Task<Zero> task = framed(Task.of("zero", Zero::new), Placement.CROSS_CORE).toBuilder()
                .frames(ID, frame -> frame.put((byte) 0))
                .build();
        assertThat(new Stage(2).agent(task).run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(failures).containsExactly(Failure.Cause.ACTUATOR);
    }

    @Test
    void whatAFrameCannotCarryIsRefusedWithTheWayOut() {
        assertThatThrownBy(() -> framed(Task.of("zero", Zero::new), Placement.SAME_CORE))
                .hasMessageContaining("use parallel or cross-core");
        assertThatThrownBy(() -> new Stage(2).agent(framed(Task.of("boxed", Boxed::new), Placement.PARALLEL)))
                .hasMessageContainingAll("task boxed", "speeds", "array");
        assertThatThrownBy(() -> new Stage(2).agent(framed(Task.of("wide", Wide::new), Placement.PARALLEL)))
                .hasMessageContainingAll("4088", "4084");
    }

    @Test
    void aReceiverAcceptsTheFirstFrameAfterAnOutageOfAnyLength() {
        Stage stage = new Stage(2);
        boolean[] broken = {false};
        IllegalStateException outage = new IllegalStateException();
        Task<Zero> task = Task.of("zero", Zero::new)
                .period(Stage.PERIOD)
                .placement(Placement.CROSS_CORE)
                .guard(Guard.ON_ERROR)
                .sense(law -> {
                    if (broken[0]) {
                        throw outage;
                    }
                })
                .frames(ID, frame -> frames.add(receiver.check(frame, 0) + " " + (int) frame.getChar(2)))
                .build();
        try (Agent agent = stage.agent(task)) {
            for (int lost : new int[] {0, 2, 40_000, 0}) {
                broken[0] = true;
                for (int job = 0; job < lost; job++) {
                    agent.run(task);
                }
                broken[0] = false;
                agent.run(task);
            }
        }
        assertThat(frames).containsExactly("ACCEPTED 0", "ACCEPTED 3", "ACCEPTED 16387", "ACCEPTED 16388");
    }
}
