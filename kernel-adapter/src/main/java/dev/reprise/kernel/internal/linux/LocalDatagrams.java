package dev.reprise.kernel.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntUnaryOperator;

/** Sends datagrams to one Unix socket, which the JDK cannot. Nothing that it sends can leave the machine. */
final class LocalDatagrams {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SOCK_CLOEXEC = 0x80000;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MOST_NAME_BYTES = 107;

    private final String name;
    private final byte[] address;

    /** @param name a path, or an abstract name after an {@code @} */
    LocalDatagrams(String name) {
        this.name = name;
        byte[] bytes = name.replaceFirst("^@", "\0").getBytes(UTF_8);
        address = ByteBuffer.allocate(Short.BYTES + bytes.length)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(bytes)
                .array();
    }

    static boolean isName(String name) {
        return name.matches("[/@].+") && name.getBytes(UTF_8).length <= MOST_NAME_BYTES;
    }

    /** It never waits for a receiver that is behind. */
    void send(byte[] message) throws IOException {
        call(socket -> Libc.sendto(socket, message, message.length, MSG_DONTWAIT, address, address.length));
    }

    /** Makes sure that there is a receiver, and sends it nothing. */
    void probe() throws IOException {
        call(socket -> Libc.connect(socket, address, address.length));
    }

    private void call(IntUnaryOperator call) throws IOException {
        int socket = Libc.socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
        try {
            if (socket < 0 || call.applyAsInt(socket) < 0) {
                throw new IOException("nothing can be sent to " + name + ": " + Libc.strerror(Native.getLastError()));
            }
        } finally {
            if (socket >= 0) {
                Libc.close(socket);
            }
        }
    }
}
