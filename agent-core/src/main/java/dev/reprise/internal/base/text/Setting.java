package dev.reprise.internal.base.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value from a file or a flag, which knows where it was written. It is a text, a list or a map; an absent one is an empty
 * text. Every refusal is an {@link IllegalArgumentException} that names the place, the key and the cause.
 *
 * @param place such as {@code tasks.csv:7}; empty for a flag
 * @param entries by their keys in normal form
 */
public record Setting(String place, String key, String text, List<Setting> items, Map<String, Setting> entries) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)\\h*([kmg])(i?)b");
    private static final int MOST_SHOWN = 60;

    public static Setting of(String place, String key, String text) {
        return new Setting(place, key, text.replaceAll("^[\\s\\h]+|[\\s\\h]+$", ""), List.of(), Map.of());
    }

    public boolean present() {
        return !text.isEmpty() || !items.isEmpty() || !entries.isEmpty();
    }

    /** An entry of a map, or an absent value at the map's place. */
    public Setting get(String name) {
        return entries.getOrDefault(name, of(place, name, ""));
    }

    /** Does something with an entry, if it is present. */
    public void with(String name, Consumer<Setting> action) {
        if (get(name).present()) {
            get(name).within(action);
        }
    }

    /** Does something with this value, and puts its place before any complaint that lacks one. */
    public void within(Consumer<Setting> action) {
        try {
            action.accept(this);
        } catch (Refusal e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw complaint(String.valueOf(e.getMessage()));
        }
    }

    /** Refuses anything but a map with only these keys, and suggests the nearest. */
    public Setting withKeys(Collection<String> known) {
        if (!text.isEmpty() || !items.isEmpty()) {
            throw complaint((key.isEmpty() ? "it" : key) + " must hold lines of the form key: value");
        }
        entries.forEach((name, entry) -> {
            if (!known.contains(name)) {
                throw entry.complaint("unknown key " + quote(entry.key()) + Names.hint(name, known));
            }
        });
        return this;
    }

    /** The items of a list; or this alone, if it is none. */
    public List<Setting> list() {
        return items.isEmpty() && present() ? List.of(this) : items;
    }

    /** The text, by a parser whose complaints go on from the value. */
    public <T> T as(Function<String, T> parser) {
        if (!items.isEmpty() || !entries.isEmpty()) {
            throw complaint(key + " must be a single value");
        } else if (text.isEmpty()) {
            throw complaint(key + " is missing");
        }
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw refusal(String.valueOf(e.getMessage()));
        }
    }

    public String string() {
        return as(value -> value);
    }

    public double number() {
        if (string().length() > 400 || !NUMBER.matcher(text).matches() || Double.isInfinite(Double.parseDouble(text))) {
            throw refusal("is not a number");
        }
        return Double.parseDouble(text);
    }

    /** A whole number, which may be written as a spreadsheet does: {@code 1E+09} or {@code 10.0}. */
    public long whole(long least, long most) {
        number();
        BigDecimal value = new BigDecimal(text);
        if (value.compareTo(BigDecimal.valueOf(least)) < 0 || value.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw refusal(
                    most == Long.MAX_VALUE && value.signum() <= 0
                            ? "must be at least " + least
                            : "must lie between " + least + " and " + most);
        } else if (value.stripTrailingZeros().scale() > 0) {
            throw refusal("is not a whole number");
        }
        return value.longValue();
    }

    public int count() {
        return (int) whole(0, Integer.MAX_VALUE);
    }

    public boolean flag() {
        return switch (Names.normal(string())) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw refusal("is not true or false");
        };
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        return as(value -> Names.parse(value, type));
    }

    public Duration duration() {
        return as(Durations::parse);
    }

    /** A duration, or a rate. */
    public Duration period() {
        return as(value -> Durations.parse(value, "", true));
    }

    public long bytes() {
        Matcher size = SIZE.matcher(string().toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw refusal("is not a size; write one with its unit, such as 256MiB or 2GB");
        }
        return (long) (Double.parseDouble(size.group(1))
                * Math.pow(size.group(3).isEmpty() ? 1000 : 1024, "kmg".indexOf(size.group(2)) + 1));
    }

    /** A refusal of this value. The cause goes on from it: {@code tasks.csv:7: wcet "200" has no unit}. */
    public IllegalArgumentException refusal(String cause) {
        return complaint(key + ' ' + quote(text) + ' ' + cause);
    }

    /** A refusal at this place. */
    public IllegalArgumentException complaint(String message) {
        return new Refusal(place.isEmpty() ? message : place + ": " + message);
    }

    private static String quote(String value) {
        String line = value.replaceAll("\\p{Cntrl}", " ");
        return '"' + (line.length() > MOST_SHOWN ? line.substring(0, MOST_SHOWN) + "..." : line) + '"';
    }

    /** One that names its place already. */
    private static final class Refusal extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        Refusal(String message) {
            super(message);
        }
    }
}
