package dev.reprise.internal.state.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Health;
import dev.reprise.internal.state.graph.Fields;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Holds the mapping to the rules of docs/updating.md, as they read for Java's own objects. */
class RandomChangesTest {
    private static final int LAWS = Integer.getInteger("reprise.changes", 120);
    private static final int STATES = 4;

    private final Set<String> refused = new TreeSet<>();

    /** The rules give no value. */
    private static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void eachChangeMapsByTheRulesOrIsRefusedByName(@TempDir Path directory) throws IOException {
        Map<String, String> before = new TreeMap<>();
        Map<String, String> after = new TreeMap<>();
        for (int seed = 0; seed < LAWS; seed++) {
            RandomLaw law = new RandomLaw(seed);
            before.put("Law" + seed, law.source("Law" + seed));
            IntStream.rangeClosed(0, seed % 4).forEach(i -> law.change());
            after.put("Law" + seed, law.source("Law" + seed));
        }
        ClassLoader older = Sources.compile(directory.resolve("older"), before);
        ClassLoader newer = Sources.compile(directory.resolve("newer"), after);
        Set<Health.Fate> seen = EnumSet.noneOf(Health.Fate.class);
        for (String name : before.keySet()) {
            for (int state = 0; state < STATES; state++) {
                RandomJobs jobs = new RandomJobs(31L * name.hashCode() + state);
                Object[] now = new Object[1];
                TwoVersions change = new TwoVersions(
                        Sources.law(older, name),
                        law -> now[0] = jobs.change(law, law.getClass()),
                        Sources.law(newer, name));
                refused.clear();
                Object today = Sources.law(newer, name).get();
                Object expected = expect("", now[0], Sources.law(older, name).get(), today, today.getClass());
                String story = "%s%n%s%nfrom %s%n%s"
                        .formatted(before.get(name), after.get(name), tree(now[0]), change.changes);

                assertThat(tree(change.mapped)).as(story).isEqualTo(expected);
                assertThat(change.paths(Health.Fate.REFUSED).isEmpty())
                        .as(story)
                        .isEqualTo(refused.isEmpty());
                assertThat(change.changes)
                        .as(story)
                        .filteredOn(PathChange::isRefusal)
                        .allMatch(each -> refused.stream()
                                .anyMatch(path -> each.description().contains('"' + PathChange.forEveryIndex(path))));
                change.changes.forEach(each -> seen.add(each.fate()));
            }
        }
        assertThat(seen).containsExactly(Health.Fate.values());
    }

    /** What is refused starts anew, at the nearest path that a new instance has. */
    private Object expect(String path, Object now, Object was, Object today, Type declared) {
        try {
            return carry(path, now, was, today, declared);
        } catch (Refusal e) {
            if (today == null) {
                throw e;
            }
            refused.add(path);
            return tree(today);
        }
    }

    private Object carry(String path, Object now, Object was, Object today, Type declared) {
        Class<?> raw = MethodType.methodType(
                        (Class<?>) (declared instanceof ParameterizedType generic ? generic.getRawType() : declared))
                .wrap()
                .returnType();
        Type member = declared instanceof ParameterizedType generic
                ? generic.getActualTypeArguments()[generic.getActualTypeArguments().length - 1]
                : double.class;
        if (was != null && today != null && tree(now).equals(tree(was))) {
            return tree(today);
        } else if (!raw.isInstance(now) && !raw.getName().equals(now.getClass().getName())) {
            throw new Refusal();
        } else if (now instanceof Map<?, ?> map) {
            return carryMap(path, map, (Map<?, ?>) was, (Map<?, ?>) today, member);
        } else if (membersOf(now) != null) {
            List<?> members = membersOf(now);
            List<?> first = was != null && membersOf(was).size() == members.size() ? membersOf(was) : null;
            List<?> initial = today != null && membersOf(today).size() == members.size() ? membersOf(today) : null;
            if (first != null && today != null && initial == null) {
                throw new Refusal();
            }
            return IntStream.range(0, members.size())
                    .mapToObj(i -> expect(
                            path + '[' + i + ']',
                            members.get(i),
                            first == null ? null : first.get(i),
                            initial == null ? null : initial.get(i),
                            member))
                    .toList();
        } else if (now instanceof Enum
                && Stream.of(raw.getEnumConstants())
                        .noneMatch(each -> each.toString().equals(now.toString()))) {
            throw new Refusal();
        }
        return now instanceof Enum || raw.getClassLoader() == null
                ? tree(now)
                : carryFields(path, now, was, today, raw);
    }

    private Object carryFields(String path, Object now, Object was, Object today, Class<?> type) {
        Map<String, Object> fields = new TreeMap<>(Map.of("class", type.getName()));
        for (Field field : RandomJobs.fieldsOf(type)) {
            String name = field.getName();
            if (valueOf(now, name) == null && today == null && type.isRecord()) {
                throw new Refusal();
            }
            fields.put(
                    name,
                    valueOf(now, name) == null
                            ? tree(valueOf(today == null ? RandomJobs.construct(type, null) : today, name))
                            : expect(
                                    path.isEmpty() ? name : path + '.' + name,
                                    valueOf(now, name),
                                    valueOf(was, name),
                                    valueOf(today, name),
                                    field.getGenericType()));
        }
        return fields;
    }

    private Object carryMap(String path, Map<?, ?> now, Map<?, ?> was, Map<?, ?> today, Type member) {
        Map<Object, Object> entries = new TreeMap<>();
        boolean both = was != null && today != null;
        now.forEach((key, value) -> {
            if (!both || today.containsKey(key) || !was.containsKey(key)) {
                entries.put(
                        key,
                        expect(
                                path + '[' + key + ']',
                                value,
                                was == null ? null : was.get(key),
                                today == null ? null : today.get(key),
                                member));
            }
        });
        (both ? today : Map.of())
                .forEach((key, value) ->
                        entries.computeIfAbsent(key, absent -> was.containsKey(key) ? null : tree(value)));
        return entries;
    }

    private static Object valueOf(Object object, String name) {
        return object == null
                ? null
                : RandomJobs.fieldsOf(object.getClass()).stream()
                        .filter(field -> field.getName().equals(name))
                        .map(field -> Fields.get(field, object))
                        .findFirst()
                        .orElse(null);
    }

    private static List<?> membersOf(Object value) {
        return value instanceof double[] array
                ? DoubleStream.of(array).boxed().toList()
                : value instanceof List<?> list ? list : null;
    }

    /** As plain maps, lists and texts, which no class loader tells apart. */
    private static Object tree(Object value) {
        if (membersOf(value) != null) {
            return membersOf(value).stream().map(RandomChangesTest::tree).toList();
        } else if (value instanceof Enum || (value.getClass().getClassLoader() == null && !(value instanceof Map))) {
            return value.getClass().getSimpleName() + ' ' + value;
        }
        Map<Object, Object> parts = new TreeMap<>(
                value instanceof Map
                        ? Map.of()
                        : Map.of("class", value.getClass().getName()));
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, each) -> parts.put(key, tree(each)));
        } else {
            RandomJobs.fieldsOf(value.getClass())
                    .forEach(field -> parts.put(field.getName(), tree(Fields.get(field, value))));
        }
        return parts;
    }
}
