package dev.reprise.internal.base.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The names of keys, columns and choices: lower case, with hyphens. */
public final class Names {
    private Names() {}

    /** A constant as files and flags write it: {@code cross-core}. */
    public static String of(Enum<?> constant) {
        return normal(constant.name());
    }

    /** A name in any letter case, with spaces or underscores for hyphens. */
    public static String normal(String name) {
        return name.replaceAll("^[\\s\\h]+|[\\s\\h]+$", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s\\h_]+", "-");
    }

    /**
     * The constant that a name stands for.
     *
     * @throws IllegalArgumentException whose message goes on from the value, and lists the choices
     */
    public static <E extends Enum<E>> E parse(String name, Class<E> type) {
        List<String> choices =
                Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
        int index = choices.indexOf(normal(name));
        if (index < 0) {
            throw new IllegalArgumentException("is not one of " + String.join(", ", choices));
        }
        return type.getEnumConstants()[index];
    }

    /** The known name that was probably meant, in brackets after a space; else all of them if there are few; else nothing. */
    public static String hint(String name, Collection<String> known) {
        String wanted = normal(name.length() > 100 ? name.substring(0, 100) : name);
        return known.stream()
                .filter(each -> mayBeMeant(wanted, normal(each)))
                .min(Comparator.comparingInt(each -> distance(wanted, normal(each))))
                .map(meant -> " (did you mean " + meant + "?)")
                .orElse(known.size() > 8 ? "" : " (use " + String.join(", ", known) + ')');
    }

    /** As one of its words, or misspelt. A slip is seldom in the first letter, which is all that parts wcet from bcet. */
    private static boolean mayBeMeant(String wanted, String name) {
        return List.of(name.split("[-.]")).contains(wanted)
                || (name.regionMatches(0, wanted, 0, 1)
                        && 2 * distance(wanted, name) <= Math.max(wanted.length(), name.length()));
    }

    /** Levenshtein's. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
