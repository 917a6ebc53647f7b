package dev.reprise.internal.recovery.estimates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.internal.base.disk.Durable;
import dev.reprise.internal.recovery.policy.Estimator;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * The contents of an estimates file. Each core has a line: its number, its state, and for each of the six rates the
 * events and the exposure in nanoseconds. From version 2 on, its outvoted runs follow: in all, and in a row. Immutable.
 *
 * <pre>
 * reprise-estimates 2
 * core 0 healthy 0.0 2.5E8 3.0 2.5E8 ...
 * crc32c 9a3c01f7</pre>
 *
 * @param cores by their number on the platform
 */
public record Estimates(SortedMap<Integer, Line> cores) {
    private static final String TITLE = "reprise-estimates ";
    private static final int VERSION = 2;
    private static final int MOST_BYTES = 1 << 20;
    private static final Pattern SEALED = Pattern.compile("(.*\n)crc32c (\\p{XDigit}{8})\\s*", Pattern.DOTALL);

    /** One core, with its estimator as {@link Estimator#save} writes it. */
    public record Line(Health.CoreState state, long[] estimator, long outvoted, long outvotedInARow) {}

    public static Estimates none() {
        return new Estimates(new TreeMap<>());
    }

    /**
     * @throws IllegalArgumentException if the file is damaged
     * @throws IOException if it cannot be read, or is sound but of a later version
     */
    public static Estimates read(Path file) throws IOException {
        if (Files.size(file) > MOST_BYTES) {
            throw new IllegalArgumentException("it is larger than 1 MiB");
        }
        String text = new String(Files.readAllBytes(file), UTF_8)
                .replace("\r\n", "\n")
                .replace("\ufeff", "");
        Matcher sealed = SEALED.matcher(text);
        if (!text.startsWith(TITLE)) {
            throw new IllegalArgumentException("it does not begin with \"" + TITLE + VERSION + '"');
        }
        if (!sealed.matches() || !checksum(sealed.group(1)).equals(sealed.group(2))) {
            throw new IllegalArgumentException("its checksum is wrong or missing");
        }
        boolean first = text.startsWith(TITLE + "1\n");
        if (!first && !text.startsWith(TITLE + VERSION + '\n')) {
            throw new IOException("a later Reprise wrote it");
        }
        SortedMap<Integer, Line> cores = new TreeMap<>();
        sealed.group(1).lines().skip(1).forEach(line -> {
            String[] parts = (first ? line + " 0 0" : line).split(" ", -1);
            long[] words = Arrays.stream(parts)
                    .skip(3)
                    .limit(Estimator.WORDS)
                    .mapToLong(Estimates::amount)
                    .toArray();
            if (parts.length != 3 + Estimator.WORDS + 2) {
                throw new IllegalArgumentException("a line has " + parts.length + " fields");
            }
            cores.put(
                    Integer.valueOf(parts[1]),
                    new Line(
                            Health.CoreState.valueOf(parts[2].toUpperCase(Locale.ROOT)),
                            words,
                            Long.parseUnsignedLong(parts[parts.length - 2]),
                            Long.parseUnsignedLong(parts[parts.length - 1])));
        });
        return new Estimates(cores);
    }

    /** Replaces the file in one step, so that a crash leaves the old contents or the new. */
    public void write(Path file) throws IOException {
        StringBuilder text = new StringBuilder(TITLE + VERSION + '\n');
        cores.forEach((number, line) -> {
            text.append("core ")
                    .append(number)
                    .append(' ')
                    .append(line.state().name().toLowerCase(Locale.ROOT));
            Arrays.stream(line.estimator()).forEach(word -> text.append(' ').append(Double.longBitsToDouble(word)));
            text.append(' ')
                    .append(line.outvoted())
                    .append(' ')
                    .append(line.outvotedInARow())
                    .append('\n');
        });
        Durable.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
        Durable.replace(file, (text + "crc32c " + checksum(text.toString()) + '\n').getBytes(UTF_8));
    }

    /** These, with a pool's cores in place of their old lines. Cores that the pool lacks keep theirs. */
    public Estimates with(CorePool pool) {
        SortedMap<Integer, Line> updated = new TreeMap<>(cores);
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core(i);
            pool.estimate(core, new double[Rate.COUNT]);
            long[] words = new long[Estimator.WORDS];
            core.estimator.save(words, 0);
            // Whether a thread can reach a core is a fact about one process.
            boolean unknown = core.state() == Health.CoreState.UNAVAILABLE;
            updated.put(
                    core.cpu,
                    new Line(
                            unknown ? Health.CoreState.HEALTHY : core.state(),
                            words,
                            pool.outvotes.total(i),
                            pool.outvotes.inARow(i)));
        }
        return new Estimates(updated);
    }

    /** These, with a core out of quarantine. */
    public Estimates cleared(int core) {
        SortedMap<Integer, Line> updated = new TreeMap<>(cores);
        updated.computeIfPresent(
                core, (number, line) -> new Line(Health.CoreState.HEALTHY, line.estimator(), line.outvoted(), 0));
        return new Estimates(updated);
    }

    /**
     * These, with the lines of each of these cores' siblings merged into one under its own number. The worst state holds, with the
     * estimates that go with it. No sibling keeps a line, or clearing the core would leave that one in quarantine.
     */
    public Estimates under(int[] numbers, Platform platform) {
        SortedMap<Integer, Line> merged = new TreeMap<>(cores);
        for (int number : numbers) {
            for (int other : cores.keySet()) {
                boolean sibling =
                        Arrays.stream(numbers).noneMatch(each -> each == other) && platform.isSameCore(number, other);
                Line line = sibling ? merged.remove(other) : null;
                if (line != null) {
                    merged.merge(number, line, (own, its) -> its.state().compareTo(own.state()) > 0 ? its : own);
                }
            }
        }
        return new Estimates(merged);
    }

    /** Gives a pool that has run no job what these know of its cores, in place of what older estimates said. */
    public void applyTo(CorePool pool) {
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core(i);
            boolean out = core.state() == Health.CoreState.QUARANTINED || core.state() == Health.CoreState.FAULTY;
            if (out && cores.containsKey(core.cpu)) {
                pool.clear(core);
            }
        }
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core(i);
            Line line = cores.get(core.cpu);
            if (line == null) {
                continue;
            }
            core.estimator.load(line.estimator(), 0);
            pool.outvotes.restore(i, line.outvoted(), line.outvotedInARow());
            if (line.state() == Health.CoreState.SUSPECT) {
                pool.suspect(core, false, 0);
            } else if (line.state() != Health.CoreState.HEALTHY) {
                pool.takeOut(core, null);
            }
        }
    }

    private static long amount(String text) {
        double amount = Double.parseDouble(text);
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw new IllegalArgumentException("it holds the amount " + text);
        }
        return Double.doubleToLongBits(amount);
    }

    private static String checksum(String text) {
        CRC32C crc = new CRC32C();
        crc.update(text.getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
