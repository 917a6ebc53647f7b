package dev.reprise.injection.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Tick;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.internal.base.hash.Profile4;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The test is the sender. */
class RefereeTest {
    private Script<Sum> script;
    private Wire wire;
    private Referee<Sum> referee;
    private final Sum law = new Sum();
    private LongConsumer inputs;

    public static final class Sum implements ControlLaw {
        @Input(min = 1, max = 1_000)
        long input;

        @Output
        long sum;

        @Override
        public void step(Tick tick) {
            sum += input;
        }
    }

    @BeforeEach
    void connect(@TempDir Path directory) throws IOException {
        script = Script.of(new SetupBuilder<>(Sum.class).law(), 1, LawAccess.of(Sum::new));
        wire = script.wire(directory);
        referee = new Referee<>(script, wire);
        inputs = script.inputs().apply(law);
    }

    private void job(long job, boolean kept, boolean sent) {
        Tick tick = Tick.of(job, 0, Duration.ofMillis(1));
        inputs.accept(job);
        wire.sensed(tick);
        if (kept) {
            law.step(tick);
        }
        if (sent) {
            wire.send(job, new long[] {law.sum});
        }
        referee.look();
    }

    @Test
    void aLostOutputAFailSafeAndAJobThatIsRunAgainAreNotWrong() {
        job(0, true, true);
        job(1, true, false);
        job(2, false, false);
        wire.failed(2, Failure.Cause.DEADLINE);
        job(3, false, false);
        wire.failed(3, Failure.Cause.HANG);
        referee.look();
        job(3, true, true);
        assertThat(referee.wrong).isNull();
        assertThat(referee.job()).isEqualTo(4);
        assertThat(referee.lostOutputs).isEqualTo(1);
        assertThat(referee.causes).containsExactly(Failure.Cause.DEADLINE);
        assertThat(referee.insteadOfOutputs()).containsExactly("jobs failed safe as deadline");
    }

    @Test
    void aStateThatHasMissedAJobIsWrong() {
        job(0, true, true);
        job(1, false, false);
        job(2, true, true);
        assertThat(referee.wrong).isEqualTo("job 2 gave a wrong output");
    }

    @Test
    void theWireGoesRoundAndAGapIsMeasured() throws InterruptedException {
        LongStream.range(0, wire.slots + 9).forEach(job -> job(job, true, true));
        referee.forget();
        Thread.sleep(20);
        job(wire.slots + 9, true, true);
        assertThat(referee.wrong).isNull();
        assertThat(referee.longestGapNanos).isGreaterThanOrEqualTo(20_000_000);
    }

    @Test
    void aFrameThatTheReceiverRejectsIsNoOutput(@TempDir Path directory) throws IOException {
        SetupBuilder<Sum> setup = new SetupBuilder<>(Sum.class);
        setup.task().placement(Placement.CROSS_CORE).frames(1, frame -> {});
        script = Script.of(setup.law(), 1, script.access());
        wire = script.wire(directory);
        referee = new Referee<>(script, wire);
        for (int job = 0; job < 4; job++) {
            job(job, true, false);
            ByteBuffer frame = ByteBuffer.allocate(20)
                    .putShort((short) 20)
                    .putShort((short) job)
                    .putInt(1)
                    .putInt(0)
                    .putLong(law.sum + job / 3)
                    .flip();
            wire.send(job, frame.putInt(Profile4.CRC, Profile4.crcOf(frame, 0, 20) + (job == 1 ? 1 : 0)));
            referee.look();
        }
        assertThat(referee.rejectedFrames).isEqualTo(1);
        assertThat(referee.wrong).isEqualTo("job 3 gave a wrong output");
    }
}
