package com.example;

import dev.reprise.Task;
import dev.reprise.frame.FrameReceiver;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Consumer;

/** Both ends of a link that carries an {@link Arm}'s output in frames. */
final class Drive {
    private static final int ARM_ID = 0x41524d;

    private final FrameReceiver receiver = new FrameReceiver(ARM_ID, Duration.ofMillis(20));
    private double volts;

    /** The controller's end. */
    static Task.Builder<Arm> arm(Consumer<ByteBuffer> link) {
        return Task.of("arm", Arm::new).period(Duration.ofMillis(5)).frames(ARM_ID, link);
    }

    /** The motor's end. */
    void receive(ByteBuffer frame, long now) {
        if (receiver.check(frame, now) == FrameReceiver.Status.ACCEPTED) {
            volts = frame.getDouble(frame.position() + FrameReceiver.HEADER_BYTES);
        }
    }

    double volts(long now) {
        return receiver.isTimedOut(now) ? 0 : volts;
    }
}
