package dev.reprise.internal.state.commissioning;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Task;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.replica.Refusals;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Decides the {@link FieldRoles} of a law's fields, from the paths that the user has named and from what a survey meets. */
final class FieldRoleAnalysis implements Consumer<Graph> {
    /** The roles have changed, so the survey must start again. */
    static final class Changed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Changed() {
            super(null, null, false, false);
        }
    }

    FieldRoles roles;
    private final Set<String> scratch;
    private final Set<String> constants;

    FieldRoleAnalysis(Task<?> task, FieldRoles.Transients transients) {
        scratch = new LinkedHashSet<>(task.scratch());
        constants = new LinkedHashSet<>(task.constants());
        roles = new FieldRoles(transients, keysAmong(scratch), keysAmong(constants), List.of());
    }

    /** @throws CommissioningException if the state holds what cannot be read */
    @Override
    public void accept(Graph graph) {
        FieldRoles before = roles;
        scratch.removeIf(path -> resolve(graph, path, field -> roles = roles.withScratch(requireState(field, path))));
        constants.removeIf(path -> resolve(graph, path, field -> roles = roles.withConstant(field)));
        if (roles.equals(before) && !graph.capture()) {
            CaptureFailure trouble = graph.trouble(null);
            // A transient field that leads to what cannot be read was never meant as state.
            roles = trouble.fields().stream()
                    .filter(field -> Modifier.isTransient(field.getModifiers()) && !trouble.overLimit())
                    .findFirst()
                    .map(roles::withScratch)
                    .orElseThrow(() -> Refusals.unreadable(trouble));
        }
        if (!roles.equals(before)) {
            throw new Changed();
        }
    }

    /** @throws CommissioningException if a path has led nowhere */
    void requireAllFound(List<SharedField> shared) {
        Stream.concat(
                        scratch.stream(),
                        constants.stream().filter(name -> shared.stream().noneMatch(field -> field.isNamed(name))))
                .findFirst()
                .ifPresent(path -> {
                    throw Refusals.noSuchPath(path);
                });
    }

    /** Takes out the names that are of a class and a field already. */
    private static List<String> keysAmong(Set<String> paths) {
        List<String> keys = paths.stream()
                .filter(path -> path.matches("([\\w$]+\\.)+[A-Z][\\w$]*#[\\w$]+") && path.matches("[a-z].*"))
                .toList();
        keys.forEach(paths::remove);
        return keys;
    }

    private static Field requireState(Field field, String path) {
        if (field.isAnnotationPresent(Input.class) || field.isAnnotationPresent(Output.class)) {
            throw new CommissioningException(path + " is named scratch, but inputs and outputs are part of the state");
        }
        return field;
    }

    /** A path that ends in an element stands for the field that holds the collection. */
    private static boolean resolve(Graph graph, String path, Consumer<Field> action) {
        String ofField = path.replaceFirst("(\\[[^\\[]*])+$", "");
        int dot = ofField.lastIndexOf('.');
        Records records = new Records(graph.current().count());
        records.read(graph.image());
        int owner = dot < 0 ? 0 : new Paths(records).find(ofField.substring(0, dot));
        List<Field> fields = owner < 0
                ? List.of()
                : Fields.declaredBy(graph.object(graph.current(), owner).getClass());
        Optional<Field> found = fields.stream()
                .filter(field -> Fields.name(field, fields).equals(ofField.substring(dot + 1)))
                .findFirst();
        found.ifPresent(action);
        return found.isPresent();
    }
}
