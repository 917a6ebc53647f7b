package dev.reprise.internal.journal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * A record as it lies on disk, inside one Chronicle document. Chronicle has no checksums, and damage to one of its
 * headers hides all that follows, so a frame can be found and checked by itself. Little-endian.
 *
 * <pre>| magic: 4 bytes | words: 4 | run: 4 | sequence number: 8 | the record: 8 each | CRC-32C of all before: 4 |</pre>
 */
public final class Frame {
    public static final int MAGIC = 0xa7_52_50_c1;
    public static final int HEADER_BYTES = 20;
    public static final int OVERHEAD_BYTES = HEADER_BYTES + Integer.BYTES;

    private final CRC32C crc = new CRC32C();
    private ByteBuffer buffer = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);

    /** Encodes a record into {@link #bytes}, and returns its length there. */
    public int encode(int run, long sequence, long[] words, int length) {
        int size = OVERHEAD_BYTES + length * Long.BYTES;
        if (size > buffer.capacity()) {
            buffer = ByteBuffer.allocate(2 * size).order(ByteOrder.LITTLE_ENDIAN);
        }
        buffer.clear().putInt(MAGIC).putInt(length).putInt(run).putLong(sequence);
        for (int i = 0; i < length; i++) {
            buffer.putLong(words[i]);
        }
        crc.reset();
        crc.update(bytes(), 0, size - Integer.BYTES);
        buffer.putInt((int) crc.getValue());
        return size;
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is made here, whole.
    public byte[] bytes() {
        return buffer.array();
    }
}
