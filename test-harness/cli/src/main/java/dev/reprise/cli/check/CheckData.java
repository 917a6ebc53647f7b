package dev.reprise.cli.check;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.postmortem.internal.format.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code check} found, for programs. Unlike the text, it leaves nothing out. */
final class CheckData {
    private CheckData() {}

    static ObjectNode refused(String law, String reason) {
        return start(law, reason);
    }

    static ObjectNode accepted(String law, Findings found) {
        ObjectNode json = start(law, null);
        found.warnings().forEach(json.withArray("warnings")::add);
        found.signals().forEach(field -> signals(json.withArray("signals"), field));
        found.flags().forEach(json.putArray("jvm_flags")::add);
        ObjectNode state = json.putObject("state")
                .put("bytes", found.state().bytes())
                .put("objects", found.state().objects());
        entries(state.putArray("paths"), found.state().paths());
        entries(state.putArray("constants"), found.state().constants());
        ObjectNode costs = json.putObject("costs");
        if (found.bare() != null) {
            cost(costs.putObject("bare"), found.bare());
        }
        found.costs().forEach((mode, cost) -> cost(costs.putObject(key(mode)), cost));
        found.shortest()
                .forEach((mode, period) -> costs.withObjectProperty(key(mode))
                        .put("shortest_period_us", Numbers.micros(period.toNanos())));
        json.putObject("defaults")
                .put("placement", Names.of(found.defaults().placement()))
                .put("coverage", found.defaults().coverage());
        ObjectNode guard =
                json.putObject("guard").put("activation", found.advice().rare().activation());
        found.units().stream().map(Names::of).forEach(guard.putArray("units")::add);
        return json.put("configuration", String.join("\n", found.advice().yaml()) + '\n');
    }

    private static ObjectNode start(String law, @Nullable String reason) {
        ObjectNode json =
                Json.object().put("law", law).put("accepted", reason == null).put("reason", reason);
        json.putArray("warnings");
        json.putArray("signals");
        return json;
    }

    private static void signals(ArrayNode signals, CheckedSignal field) {
        if (field.parts().isEmpty()) {
            signal(signals, field, field.name(), "object");
        }
        for (Signal part : field.parts()) {
            signal(signals, field, part.name(), part.kind() == Kind.HASH ? "text" : Names.of(part.kind()));
        }
    }

    private static void signal(ArrayNode signals, CheckedSignal field, String name, String type) {
        Range range = field.range();
        signals.addObject()
                .put("name", name)
                .put("direction", field.input() ? "input" : "output")
                .put("type", type)
                .put("unit", field.unit())
                .put("min", range.least() > -Double.MAX_VALUE ? Double.valueOf(range.least()) : null)
                .put("max", range.greatest() < Double.MAX_VALUE ? Double.valueOf(range.greatest()) : null)
                .put("allow_nan", range.allowNaN());
    }

    private static void entries(ArrayNode json, List<StateSummary.Entry> entries) {
        entries.forEach(entry -> json.addObject()
                .put("path", entry.path())
                .put("type", entry.type())
                .put("bytes", entry.bytes()));
    }

    private static void cost(ObjectNode json, Cost cost) {
        json.put("median_us", Numbers.micros(cost.medianNanos()))
                .put("p99_us", Numbers.micros(cost.p99Nanos()))
                .put("allocated_bytes", cost.bytes() < 0 ? null : Long.valueOf(cost.bytes()));
    }

    private static String key(Mode mode) {
        return Names.of(mode).replace('-', '_');
    }
}
