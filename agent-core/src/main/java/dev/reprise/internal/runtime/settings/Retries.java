package dev.reprise.internal.runtime.settings;

import dev.reprise.Retry;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A retry policy as files and flags write it: {@code adaptive}, {@code adaptive at 50ms}, {@code 200us} or {@code 3 attempts}. */
public final class Retries {
    private static final Pattern COUNT = Pattern.compile("(\\d{1,9})-?attempts?");
    private static final Pattern PRICED = Pattern.compile("(?i)\\h*adaptive[\\h_-]+at[\\h_]+(.+)");

    private Retries() {}

    /** @throws IllegalArgumentException whose message goes on from the value */
    public static Retry parse(String text) {
        Matcher count = COUNT.matcher(Names.normal(text));
        Matcher priced = PRICED.matcher(text);
        try {
            if (count.matches()) {
                return Retry.fixedCount(Integer.parseInt(count.group(1)));
            } else if (priced.matches()) {
                return Retry.adaptive(Durations.parse(priced.group(1)));
            }
            return Names.normal(text).equals("adaptive") ? Retry.adaptive() : Retry.fixedTime(Durations.parse(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "is not adaptive, a time such as 200us, or a count up to 64 such as 3 attempts. To state what a fail-safe costs, write adaptive at 50ms",
                    e);
        }
    }

    public static String format(Retry retry) {
        return retry.time()
                .map(Durations::exact)
                .or(() -> retry.failSafeCost().map(cost -> "adaptive at " + Durations.exact(cost)))
                .orElseGet(retry::toString);
    }
}
