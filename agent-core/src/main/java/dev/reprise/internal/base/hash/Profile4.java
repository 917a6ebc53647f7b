package dev.reprise.internal.base.hash;

import java.nio.ByteBuffer;

/**
 * The header of AUTOSAR's E2E Profile 4, and its CRC. Numbers are big-endian, and the length counts the header.
 *
 * <pre>| length: 2 bytes | counter: 2 bytes | data id: 4 bytes | CRC: 4 bytes | payload |</pre>
 */
public final class Profile4 {
    public static final int LENGTH = 0;
    public static final int COUNTER = 2;
    public static final int DATA_ID = 4;
    public static final int CRC = 8;
    public static final int HEADER_BYTES = 12;
    public static final int MOST_BYTES = 4096;

    /** 0xF4ACFB13, reflected. */
    private static final int POLYNOMIAL = 0xc8df352f;

    private Profile4() {}

    /** The CRC of a frame that starts at {@code from}: of all its bytes but the CRC's own. */
    public static int crcOf(ByteBuffer frame, int from, int length) {
        int header = extend(-1, frame, from, from + CRC);
        return ~extend(header, frame, from + HEADER_BYTES, from + length);
    }

    /** Bit by bit, since one flipped bit in a table would spoil frames for good. */
    static int extend(int start, ByteBuffer bytes, int from, int to) {
        int crc = start;
        for (int at = from; at < to; at++) {
            crc ^= bytes.get(at) & 0xff;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = crc >>> 1 ^ (-(crc & 1) & POLYNOMIAL);
            }
        }
        return crc;
    }
}
