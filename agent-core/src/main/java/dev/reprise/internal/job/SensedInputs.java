package dev.reprise.internal.job;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of an {@link InputHistory}, as it is read.
 *
 * @param sources three words for each object that a link owns
 * @param shown a word for each event input
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SensedInputs(
        long job,
        long resetsMade,
        long constantsMade,
        long[] plain,
        @Nullable Image objects,
        Identities sinceKept,
        Identities sinceStart,
        long[] sources,
        long[] shown,
        @Nullable Image held,
        @Nullable Image tunables) {
    /** Which of the arrays and objects have stayed, as {@link JobInputs} has it. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Identities(int replacedArrays, int[] origins) {}

    /** @throws IllegalArgumentException if the words are malformed */
    public static SensedInputs read(long[] words, Dictionary dictionary) {
        RecordReader in = RecordReader.of(words);
        return new SensedInputs(
                in.word(),
                in.word(),
                in.word(),
                in.sized(),
                imageIn(in, dictionary),
                new Identities((int) in.word(), in.origins()),
                new Identities((int) in.word(), in.origins()),
                in.sized(),
                in.sized(),
                imageIn(in, dictionary),
                imageIn(in, dictionary));
    }

    /** Where nothing more is known of a job's inputs. Each object is taken for the one that a new instance has in its place. */
    public static SensedInputs of(long job, long[] plain, Image objects) {
        Identities stayed = new Identities(0, IntStream.range(0, objects.length).toArray());
        return new SensedInputs(job, 0, 0, plain, objects, stayed, stayed, new long[0], new long[0], null, null);
    }

    public long[] words() {
        RecordWriter out = new RecordWriter(32).put(job).put(resetsMade).put(constantsMade);
        out.put(plain.length).put(plain, 0, plain.length).image(objects);
        Stream.of(sinceKept, sinceStart)
                .forEach(each -> out.put(each.replacedArrays).origins(each.origins, each.origins.length));
        Stream.of(sources, shown).forEach(each -> out.put(each.length).put(each, 0, each.length));
        return out.image(held).image(tunables).toArray();
    }

    /** Those that its inputs and its held events refer to. */
    public Stream<Constant> constants() {
        return Stream.of(objects, held).flatMap(Stream::ofNullable).flatMap(image -> image.constants().stream());
    }

    private static @Nullable Image imageIn(RecordReader in, Dictionary dictionary) {
        long[] words = in.sized();
        return words.length == 0 ? null : Image.restored(dictionary, 0, words);
    }
}
