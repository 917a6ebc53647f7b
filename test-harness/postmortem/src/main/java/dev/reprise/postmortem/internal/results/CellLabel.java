package dev.reprise.postmortem.internal.results;

import dev.reprise.injection.internal.campaign.Key;
import dev.reprise.internal.base.text.Names;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Names a cell in a chart, where no heading says which setting a value belongs to. */
final class CellLabel {
    private CellLabel() {}

    /** @param swept the keys that tell the cells apart */
    static String of(List<Key> swept, Function<Key, String> values) {
        String label = swept.stream()
                .map(key -> part(key, values.apply(key)))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
        return label.isEmpty()
                ? swept.stream().map(Names::of).collect(Collectors.joining(" or ", "without ", ""))
                : label;
    }

    /** Empty for a setting that is off. */
    private static String part(Key key, String value) {
        if (value.isEmpty() || value.equals("false") || (key == Key.GUARD_ACTIVATION && value.equals("none"))) {
            return "";
        } else if (value.equals("true")) {
            return Names.of(key);
        }
        return key != Key.RETRY && Character.isDigit(value.charAt(0)) ? Names.of(key) + ' ' + value : value;
    }
}
