package dev.reprise.internal.text;

import dev.reprise.Retry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A retry policy as files and flags write it: {@code adaptive}, {@code 200us} or {@code 3 attempts}. */
public final class Retries {
    private static final Pattern COUNT = Pattern.compile("(\\d{1,9})-?attempts?");

    private Retries() {}

    /** @throws IllegalArgumentException whose message goes on from the value */
    public static Retry parse(String text) {
        Matcher count = COUNT.matcher(Names.normal(text));
        try {
            if (count.matches()) {
                return Retry.fixedCount(Integer.parseInt(count.group(1)));
            }
            return Names.normal(text).equals("adaptive") ? Retry.adaptive() : Retry.fixedTime(Durations.parse(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "is not adaptive, a time such as 200us, or a count up to 64 such as 3 attempts", e);
        }
    }

    public static String format(Retry retry) {
        return retry.time().map(Durations::exact).orElseGet(retry::toString);
    }
}
