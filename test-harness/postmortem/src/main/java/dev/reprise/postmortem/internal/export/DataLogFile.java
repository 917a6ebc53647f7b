package dev.reprise.postmortem.internal.export;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * Writes the "WPILib Data Log File Format Specification, Version 1.0". An entry is a named series of values of one type. Every number is
 * little-endian, and a text is UTF-8 after its length in four bytes.
 *
 * <pre>
 * file    "WPILOG" | version: 2 | text | record...
 * record  widths: 1 | entry: 1 to 4 | size of payload: 1 to 4 | microseconds: 1 to 8 | payload
 * </pre>
 */
final class DataLogFile {
    private static final int VERSION = 0x0100;
    private static final int CONTROL_ENTRY = 0;
    private static final int START = 0;
    private static final int SET_METADATA = 2;

    private final OutputStream out;
    private final ByteArrayOutputStream head = new ByteArrayOutputStream();
    private final ByteArrayOutputStream payload = new ByteArrayOutputStream();
    private int entries;

    DataLogFile(OutputStream out, String extraHeader) {
        this.out = out;
        head.writeBytes("WPILOG".getBytes(US_ASCII));
        put(head, VERSION, 2);
        putText(extraHeader);
        send();
    }

    /** Returns the new entry's number. */
    int start(long micros, String name, String type, String metadata) {
        put(payload, START, 1);
        put(payload, ++entries, 4);
        putText(name);
        putText(type);
        putText(metadata);
        record(CONTROL_ENTRY, micros);
        return entries;
    }

    void setMetadata(long micros, int entry, String metadata) {
        put(payload, SET_METADATA, 1);
        put(payload, entry, 4);
        putText(metadata);
        record(CONTROL_ENTRY, micros);
    }

    /** A boolean or a number, as the lowest bytes of a word. */
    void append(long micros, int entry, long word, int bytes) {
        put(payload, word, bytes);
        record(entry, micros);
    }

    void append(long micros, int entry, String text) {
        payload.writeBytes(text.getBytes(UTF_8));
        record(entry, micros);
    }

    private void record(int entry, long micros) {
        int size = payload.size();
        put(head, (width(entry) - 1) | (width(size) - 1) << 2 | (width(micros) - 1) << 4, 1);
        put(head, entry, width(entry));
        put(head, size, width(size));
        put(head, micros, width(micros));
        send();
    }

    private void send() {
        try {
            head.writeTo(out);
            payload.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        head.reset();
        payload.reset();
    }

    private void putText(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        put(payload, bytes.length, 4);
        payload.writeBytes(bytes);
    }

    private static void put(ByteArrayOutputStream to, long word, int bytes) {
        for (int place = 0; place < bytes; place++) {
            to.write((int) (word >>> (Byte.SIZE * place)));
        }
    }

    /** The fewest bytes that hold a number. */
    private static int width(long number) {
        return Long.BYTES - Long.numberOfLeadingZeros(number | 1) / Byte.SIZE;
    }
}
