package dev.reprise.internal.state.replica;

import dev.reprise.internal.base.hash.Profile4;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.nio.ByteBuffer;
import java.util.List;

/** Where each of a law's plain outputs lies in a frame: in order, big-endian, and each as wide as its type. Immutable. */
public final class Payload {
    private final List<Signal> signals;
    private final int bytes;

    public Payload(SignalFields outputs) {
        signals = outputs.signals();
        bytes = signals.stream().mapToInt(signal -> widthOf(signal.kind())).sum();
    }

    /** @throws CommissioningException if the outputs do not fit a frame */
    public static void requireFit(SignalFields outputs) {
        if (outputs.hasObjects()) {
            throw new CommissioningException(
                    "its output " + outputs.objectSignals().get(0).name()
                            + " is an object, which a frame cannot carry; give the numbers as outputs of their own, or in an array");
        }
        int bytes = new Payload(outputs).bytes;
        if (Profile4.HEADER_BYTES + bytes > Profile4.MOST_BYTES) {
            throw new CommissioningException("its outputs take " + bytes + " bytes, but a frame carries at most "
                    + (Profile4.MOST_BYTES - Profile4.HEADER_BYTES) + "; split the task");
        }
    }

    public int bytes() {
        return bytes;
    }

    /** Writes the plain outputs, which are at the start of a row of words. */
    public void write(long[] words, ByteBuffer frame) {
        frame.position(Profile4.HEADER_BYTES);
        for (int i = 0; i < signals.size(); i++) {
            for (int left = widthOf(signals.get(i).kind()) - 1; left >= 0; left--) {
                frame.put((byte) (words[i] >>> (Byte.SIZE * left)));
            }
        }
    }

    /** An array's length is fixed, and so takes no room. */
    private static int widthOf(Kind kind) {
        return kind == Kind.ENUM ? Short.BYTES : (kind.bits() + Byte.SIZE - 1) / Byte.SIZE;
    }
}
