package dev.reprise.internal.replay.reading;

import dev.reprise.internal.journal.Frame;
import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.journal.RecordReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Finds the sound {@link Frame}s in a file by their own marks and checksums. Chronicle's reader is not used: after damage
 * it drops records silently, throws, or stalls, and it needs JVM flags.
 */
final class FrameScanner {
    /** A segment is a small part of this. */
    private static final long MOST_BYTES = 1 << 28;

    /** Chronicle always keeps at least a page of zeros after the last record. */
    private static final int LEAST_TAIL_BYTES = 4096;

    final RecordReader record = new RecordReader();
    int run;
    long sequence;

    private final CRC32C crc = new CRC32C();
    private byte[] bytes = new byte[0];
    private ByteBuffer view = ByteBuffer.wrap(bytes);
    private long[] words = new long[64];
    private int size;
    private int position;
    private int lastEnd;
    private boolean brokenSinceLast;
    private boolean plain;
    private int length;

    void open(Path file) throws IOException {
        size = 0;
        position = 0;
        lastEnd = 0;
        brokenSinceLast = false;
        plain = file.endsWith(JournalDirectory.PLAIN_FRAMES);
        long fileBytes = Files.size(file);
        if (fileBytes > MOST_BYTES) {
            throw new IllegalArgumentException(file + " is larger than 256 MiB, so it is no segment of a journal");
        }
        if (fileBytes > bytes.length) {
            bytes = new byte[(int) fileBytes];
            view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        try (InputStream in = Files.newInputStream(file)) {
            for (int read = 1; read > 0; size += Math.max(read, 0)) {
                read = in.read(bytes, size, Math.min(1 << 16, bytes.length - size));
            }
        }
    }

    /** Moves to the next sound frame. False at the end of the file. */
    boolean next() {
        for (; position + Frame.OVERHEAD_BYTES <= size; position++) {
            if (bytes[position] == (byte) Frame.MAGIC && view.getInt(position) == Frame.MAGIC) {
                if (readFrame()) {
                    return true;
                }
                brokenSinceLast = true;
            }
        }
        return false;
    }

    /** At the end of the file: whether it was cut short, or ends in a frame that is not sound. */
    boolean endsBadly() {
        return brokenSinceLast || lastEnd == 0 || (plain ? lastEnd < size : size - lastEnd < LEAST_TAIL_BYTES);
    }

    /** Lets the present record be read again. */
    void rewind() {
        record.wrap(words, length);
    }

    /** A word of the present record, or 0 if it is shorter. */
    long word(int place) {
        return place < length ? words[place] : 0;
    }

    private boolean readFrame() {
        length = view.getInt(position + 4);
        if (length < 1 || length > (size - position - Frame.OVERHEAD_BYTES) / Long.BYTES) {
            return false;
        }
        int sealAt = position + Frame.HEADER_BYTES + length * Long.BYTES;
        crc.reset();
        crc.update(bytes, position, sealAt - position);
        if ((int) crc.getValue() != view.getInt(sealAt)) {
            return false;
        }
        run = view.getInt(position + 8);
        sequence = view.getLong(position + 12);
        words = length > words.length ? new long[length] : words;
        for (int i = 0; i < length; i++) {
            words[i] = view.getLong(position + Frame.HEADER_BYTES + i * Long.BYTES);
        }
        rewind();
        position = sealAt + Integer.BYTES;
        lastEnd = position;
        brokenSinceLast = false;
        return true;
    }
}
