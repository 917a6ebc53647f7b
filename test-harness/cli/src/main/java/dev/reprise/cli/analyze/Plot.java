package dev.reprise.cli.analyze;

import dev.reprise.internal.base.text.Setting;
import dev.reprise.models.internal.analysis.Analysis;
import dev.reprise.models.internal.analysis.Case;
import dev.reprise.models.internal.analysis.DetectionProcessAnalysis;
import dev.reprise.postmortem.internal.page.Page;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A page that a model draws of one case. */
interface Plot {
    /** What {@code --html} draws, if the model has anything to draw. */
    static Optional<Plot> of(Analysis model) {
        return model instanceof DetectionProcessAnalysis ? Optional.of(new DesignSpace()) : Optional.empty();
    }

    /** What it shows, such as "design space". */
    String subject();

    /** The flags that shape it, in order, with their help. */
    Map<String, String> flags();

    /** @param flag the value of each of {@link #flags}, which may be absent */
    Page draw(Case in, Function<String, Setting> flag);
}
