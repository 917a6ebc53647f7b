package dev.reprise.internal.standby.os;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each posting is a file that only the directory's owner may read. */
record PostingFiles(Path directory) implements Postings {
    private static final String SUFFIX = ".posting";
    private static final long MOST_BYTES = 16 << 20;

    @Override
    public void post(String name, long[] words) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(words);
        Path draft = Files.createTempFile(directory, name, ".new");
        try {
            Files.move(
                    Files.write(draft, bytes.array()),
                    directory.resolve(name + SUFFIX),
                    StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    @Override
    public long @Nullable [] read(String name) {
        File file = directory.resolve(name + SUFFIX).toFile();
        try {
            byte[] bytes =
                    file.isFile() && file.length() <= MOST_BYTES ? Files.readAllBytes(file.toPath()) : new byte[0];
            long[] words = new long[bytes.length / Long.BYTES];
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words);
            return words.length == 0 ? null : words;
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public List<String> names() {
        return Stream.ofNullable(directory.toFile().list())
                .flatMap(Stream::of)
                .filter(name -> name.endsWith(SUFFIX))
                .map(name -> name.substring(0, name.length() - SUFFIX.length()))
                .sorted()
                .toList();
    }

    @Override
    public void remove(String name) {
        directory.resolve(name + SUFFIX).toFile().delete();
    }
}
