package dev.reprise.internal.runtime.settings;

import dev.reprise.Retry;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.base.text.Sizes;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** How files and flags write a kind of value. */
record Form<T>(Function<Setting, T> parser, Function<T, String> writer) {
    static final Form<Duration> TIME = new Form<>(Setting::duration, Durations::exact);
    static final Form<Duration> TIME_OR_RATE = new Form<>(Setting::period, Durations::exact);
    static final Form<Integer> COUNT = new Form<>(Setting::count, String::valueOf);
    static final Form<Boolean> FLAG = new Form<>(Setting::flag, String::valueOf);
    static final Form<Double> SHARE = new Form<>(
            Setting::number,
            share -> BigDecimal.valueOf(share).stripTrailingZeros().toPlainString());
    static final Form<Long> SIZE = new Form<>(Setting::bytes, Sizes::roundedUp);
    static final Form<Retry> RETRY = new Form<>(value -> value.as(Retries::parse), Retries::format);
    static final Form<List<String>> PATHS = new Form<>(
            value -> value.list().stream().map(Setting::string).toList(),
            paths -> paths.stream().distinct().sorted().collect(Collectors.joining(",")));

    static <E extends Enum<E>> Form<E> choice(Class<E> type) {
        return new Form<>(value -> value.choice(type), Names::of);
    }
}
