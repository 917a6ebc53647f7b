package dev.reprise.internal.state.replica;

import dev.reprise.internal.base.hash.Profile4;
import dev.reprise.internal.state.image.Image;
import java.nio.ByteBuffer;

/** Makes one replica's frame after each of its runs, on that run's core. It belongs to the replica's {@link ReplicaSlot}. */
final class Framer {
    /** The frame of the last completed run, without its CRC. */
    final ByteBuffer frame;

    // Of that run.
    int crc;
    int core;
    long seal;

    private final Payload payload;
    private final int dataId;

    Framer(Payload payload, int dataId) {
        this.payload = payload;
        this.dataId = dataId;
        frame = ByteBuffer.allocate(Profile4.HEADER_BYTES + payload.bytes());
    }

    void frame(Image result, int counter, int onCore) {
        frame.putShort(Profile4.LENGTH, (short) frame.capacity());
        frame.putShort(Profile4.COUNTER, (short) counter);
        frame.putInt(Profile4.DATA_ID, dataId);
        payload.write(result.words, frame);
        crc = Profile4.crcOf(frame, 0, frame.capacity());
        core = onCore;
        seal = result.sealed;
    }
}
