package dev.reprise;

import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded damage to words and types, of the kinds that get furthest into a decoder. */
final class Damage {
    private static final long[] EDGES = {
        -1, 1 << 16, 1 << 26, Integer.MAX_VALUE, Integer.MIN_VALUE, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE
    };
    private static final List<String> NAMES = List.of(
            Stranger.NAME,
            Stranger.NAME + "$Mode",
            "[L" + Stranger.NAME + ';',
            "[[L" + Stranger.NAME + "$Mode;",
            "java.lang.Thread",
            "java.lang.Object",
            "java.util.HashSet",
            "dev.reprise.Hoard",
            "dev.reprise.Hoard$$Lambda#9",
            "no.such.Class",
            "[",
            "");

    final Random random;

    Damage(long seed) {
        // The first numbers of neighbouring seeds are alike.
        random = new Random(seed * 0x9e3779b97f4a7c15L);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A copy with one change, at or after a word. */
    long[] words(long[] sound, int from) {
        long[] words = sound.clone();
        if (from >= words.length) {
            return words;
        }
        int at = random.nextInt(from, words.length);
        switch (random.nextInt(10)) {
            case 0 -> words = Arrays.copyOf(words, random.nextInt(from, words.length + 3));
            case 1 -> words[at] = random.nextLong();
            case 2 -> words[at] ^= 1L << random.nextInt(Long.SIZE);
            case 3, 4 -> words[at] = EDGES[random.nextInt(EDGES.length)];
            case 5 -> words[at] += random.nextBoolean() ? 1 : -1;
            case 6, 7 -> words[at] = words[random.nextInt(words.length)];
            default -> words[at] = random.nextInt(64);
        }
        return words;
    }

    /** Mostly one whose records have the same size, so that an image that names it is still well formed. */
    Type type(Type sound) {
        List<Signal> primitives = new ArrayList<>(sound.primitives);
        List<String> references = new ArrayList<>(sound.references);
        String name = sound.name;
        Type.Form form = sound.form;
        switch (random.nextInt(6)) {
            case 0 -> form = oneOf(List.of(Type.Form.values()));
            case 1 -> primitives.replaceAll(signal -> signal.named(signal.name() + 2));
            case 2 -> references.replaceAll(reference -> oneOf(sound.references));
            default -> name = oneOf(NAMES);
        }
        return new Type(name, form, primitives, references);
    }

    static long[] replace(long[] words, long from, long to) {
        return Arrays.stream(words).map(word -> word == from ? to : word).toArray();
    }
}
