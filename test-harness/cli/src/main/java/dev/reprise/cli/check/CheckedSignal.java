package dev.reprise.cli.check;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.image.Signal;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One input or output field.
 *
 * @param type as it is declared
 * @param parts its signals, as a journal names them; of an object, those that some job had
 */
record CheckedSignal(String name, boolean input, String type, String unit, Range range, List<Signal> parts) {
    private static final int JOBS = 64;

    /** The inputs, and then the outputs. */
    static <L extends ControlLaw> List<CheckedSignal> of(Bench<L> bench) {
        Layout layout = bench.commission.mapping().callbacks();
        Map<String, Part> inputs = plain(layout.inputs);
        Map<String, Part> outputs = plain(layout.outputs);
        bench.watch(
                JOBS,
                law -> {
                    Graph graph = layout.outputsOf(law);
                    if (graph.capture()) {
                        add(graph.image(), outputs);
                    }
                },
                (agent, task, failure) -> {
                    Image objects = agent.dispatcher().status(task).inputs.first().objects;
                    if (objects != null && failure == null) {
                        add(objects, inputs);
                    }
                });
        List<Field> fields = Fields.declaredBy(layout.catalog.law()).stream()
                .filter(field -> field.isAnnotationPresent(Input.class) || field.isAnnotationPresent(Output.class))
                .toList();
        List<CheckedSignal> ins = new ArrayList<>();
        List<CheckedSignal> outs = new ArrayList<>();
        for (Field field : fields) {
            String name = Fields.name(field, fields);
            String type = field.getGenericType().getTypeName();
            Input in = field.getAnnotation(Input.class);
            Output out = field.getAnnotation(Output.class);
            if (in != null) {
                Range range = new Range(in.min(), in.max(), in.allowNaN());
                ins.add(new CheckedSignal(name, true, type, in.unit(), range, within(name, inputs)));
            }
            if (out != null) {
                Range range = new Range(-Double.MAX_VALUE, Double.MAX_VALUE, out.allowNonFinite());
                outs.add(new CheckedSignal(name, false, type, out.unit(), range, within(name, outputs)));
            }
        }
        ins.addAll(outs);
        return ins;
    }

    private static Map<String, Part> plain(SignalFields pins) {
        Map<String, Part> parts = new LinkedHashMap<>();
        Part.ofEach(pins.signals(), new long[pins.words()]).stream()
                .filter(part -> !part.isShape())
                .forEach(part -> parts.put(part.name(), part));
        return parts;
    }

    private static void add(Image image, Map<String, Part> parts) {
        Parts.ofSignals(image).forEach(part -> parts.putIfAbsent(part.name(), part));
    }

    private static List<Signal> within(String field, Map<String, Part> parts) {
        return parts.values().stream()
                .filter(part -> part.isIn(field))
                .map(Part::signal)
                .toList();
    }
}
