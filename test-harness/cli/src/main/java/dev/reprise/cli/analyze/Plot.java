package dev.reprise.cli.analyze;

import dev.reprise.cli.page.Page;
import dev.reprise.internal.text.Setting;
import java.util.Map;
import java.util.function.Function;

/** A page that a model draws of one case. */
interface Plot {
    /** What it shows, such as "design space". */
    String subject();

    /** The flags that shape it, in order, with their help. */
    Map<String, String> flags();

    /** @param flag the value of each of {@link #flags}, which may be absent */
    Page draw(Case in, Function<String, Setting> flag);
}
