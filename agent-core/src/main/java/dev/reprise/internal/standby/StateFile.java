package dev.reprise.internal.standby;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * The mapped file in which the active process leaves its state: a sealed header, and then {@link Slots} for the cores and for each task.
 * docs/standby.md has the format.
 *
 * @param parts the cores', and then each task's
 */
record StateFile(PairSignature description, List<Slots> parts) {
    static final int VERSION = 1;

    /** "REPRISES", as a little-endian word. */
    private static final long MAGIC = 0x5345534952504552L;

    private static final int PAGE_BYTES = 4096;
    private static final int MOST_HEADER_WORDS = 1 << 24;
    private static final int MOST_SLOT_WORDS = (1 << 27) - PAGE_BYTES;

    /**
     * The words of each of a part's slots.
     *
     * @param usual how many of them get their disk blocks at once. The rest are a hole until they are needed
     */
    record Size(long most, long usual) {}

    /** Replaces the file with one that holds no state. */
    static StateFile create(Path file, PairSignature description, List<Size> sizes) throws IOException {
        long[] slotWords = sizes.stream()
                .mapToLong(size -> Math.min(size.most(), MOST_SLOT_WORDS))
                .toArray();
        RecordWriter header = new RecordWriter(1024).put(MAGIC).put(VERSION).put(0);
        description.write(header);
        header.put(slotWords.length).put(slotWords, 0, slotWords.length);
        header.words()[2] = header.length();
        header.put(Seal.of(header.words(), header.length()));
        ByteBuffer bytes = ByteBuffer.allocate(header.length() * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(header.words(), 0, header.length());

        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (RandomAccessFile out = new RandomAccessFile(draft.toFile(), "rw")) {
            out.setLength(0);
            out.write(bytes.array());
            long at = wholePages(bytes.capacity());
            for (int part = 0; part < slotWords.length; part++) {
                byte[] zeros = new byte[(int) Math.min(sizes.get(part).usual(), slotWords[part]) * Long.BYTES];
                for (long word : new long[] {0, Slots.FIRST_SLOT + slotWords[part]}) {
                    out.seek(at + word * Long.BYTES);
                    out.write(zeros);
                }
                at += wholePages(Slots.bytesFor(slotWords[part]));
            }
            out.setLength(at);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        return open(file);
    }

    /** @throws IllegalArgumentException if it is missing, damaged or of a later version, in words that follow its name */
    static StateFile open(Path file) throws IOException {
        if (Files.notExists(file)) {
            throw new IllegalArgumentException("is missing");
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            long[] header = header(channel);
            RecordReader in = new RecordReader().wrap(header, header.length - 1);
            in.words(2);
            PairSignature description = PairSignature.read(in);
            List<Slots> parts = new ArrayList<>();
            long at = wholePages((long) header.length * Long.BYTES);
            for (int left = in.count(); left > 0; left--) {
                long bytes = Slots.bytesFor(in.index(MOST_SLOT_WORDS + 1));
                require(at + bytes <= channel.size(), "has been cut short");
                parts.add(new Slots(channel.map(FileChannel.MapMode.READ_WRITE, at, bytes)));
                at += wholePages(bytes);
            }
            return new StateFile(description, parts);
        }
    }

    Slots cores() {
        return parts.get(0);
    }

    Slots task(int index) {
        return parts.get(1 + index);
    }

    /** With its seal as its last word. */
    private static long[] header(FileChannel channel) throws IOException {
        long[] start = words(channel, 3);
        require(start[0] == MAGIC, "is damaged, or is no state file");
        require(start[2] >= 3 && start[2] < MOST_HEADER_WORDS, "has a damaged header");
        long[] header = words(channel, (int) start[2] + 1);
        require(Seal.of(header, header.length - 1) == header[header.length - 1], "has a damaged header");
        require(start[1] == VERSION, "is of version " + start[1] + ", and this Reprise reads version " + VERSION);
        return header;
    }

    private static long[] words(FileChannel channel, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            require(channel.read(bytes, bytes.position()) > 0, "has been cut short");
        }
        long[] words = new long[count];
        bytes.flip().asLongBuffer().get(words);
        return words;
    }

    private static long wholePages(long bytes) {
        return (bytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
