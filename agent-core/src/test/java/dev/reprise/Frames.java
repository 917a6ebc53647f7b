package dev.reprise;

import dev.reprise.internal.journal.Frame;
import dev.reprise.internal.journal.RecordType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Takes a journal's records out of their frames, and makes a segment of other records, with sound checksums. */
final class Frames {
    private Frames() {}

    /** The records of a sound journal, run or segment. */
    static List<long[]> read(Path directory) throws IOException {
        List<long[]> records = new ArrayList<>();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".cq4"))
                    .sorted()
                    .toList()) {
                ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
                for (int at = 0; at < bytes.capacity() - Frame.OVERHEAD_BYTES; at++) {
                    if (bytes.getInt(at) == Frame.MAGIC) {
                        long[] words = new long[bytes.getInt(at + Integer.BYTES)];
                        bytes.position(at + Frame.HEADER_BYTES).asLongBuffer().get(words);
                        records.add(words);
                        at += Frame.OVERHEAD_BYTES + words.length * Long.BYTES - 1;
                    }
                }
            }
        }
        return records;
    }

    /** An empty record takes its sequence number and is left out, as a damaged one would be. */
    static Path write(Path segment, List<long[]> records) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Frame frame = new Frame();
        for (int sequence = 0; sequence < records.size(); sequence++) {
            long[] words = records.get(sequence);
            int size = words.length == 0 ? 0 : frame.encode(1, sequence, words, words.length);
            bytes.write(frame.bytes(), 0, size);
        }
        Files.write(Files.createDirectories(segment).resolve("records.cq4"), bytes.toByteArray());
        return segment;
    }

    static boolean is(RecordType type, long[] record) {
        return RecordType.of(record[0]) == type;
    }
}
