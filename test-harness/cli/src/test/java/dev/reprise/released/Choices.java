package dev.reprise.released;

import dev.reprise.Tick;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** Values that a snapshot holds only as hashes, each one of a few that commissioning meets. Frozen: its fields and code must not change. */
public final class Choices extends Specimen {
    private BigDecimal price = BigDecimal.ONE;
    private BigInteger power = BigInteger.ONE;
    private Optional<String> name = Optional.empty();
    private OptionalInt limit = OptionalInt.empty();
    private LocalDate day = LocalDate.EPOCH;
    private List<Integer> list = List.of(0, 1);
    private Set<String> set = Set.of("a", "b", "c");
    private Map<String, Double> map = Map.of("p", 1.0, "i", 0.5);
    private final Object[] fixed = {
        MathContext.DECIMAL32,
        new UUID(1, 2),
        Locale.CANADA_FRENCH,
        Pattern.compile("a+"),
        String.class,
        OptionalLong.of(3),
        OptionalDouble.of(0.5),
        Period.ofDays(2),
        List.of(),
        List.of(List.of(1), Optional.of(2L))
    };

    @Override
    long advance(Tick tick) {
        long before = price.unscaledValue().longValue()
                + power.bitLength()
                + name.orElse("").length()
                + limit.orElse(-1)
                + day.toEpochDay()
                + list.get(0)
                + (set.contains("d") ? 100 : 0)
                + map.get("p").longValue()
                + fixed.length;
        price = BigDecimal.valueOf(choice % 3 * 125L, 2);
        power = BigInteger.TWO.pow(70 + choice % 2);
        name = choice % 2 == 0 ? Optional.empty() : Optional.of("odd");
        limit = choice < 6 ? OptionalInt.empty() : OptionalInt.of(6);
        day = LocalDate.EPOCH.plusDays(choice % 4);
        list = List.of(choice % 3, 1);
        set = Set.of("a", "b", choice < 4 ? "c" : "d");
        map = Map.of("p", choice < 8 ? 1.0 : 2.0, "i", 0.5);
        return before;
    }
}
