package dev.reprise.internal.state.migration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The source of a law with random fields, in classes, records and collections, and of random changes to it. */
final class RandomLaw {
    private static final List<String> LEAVES = List.of(
            "int",
            "long",
            "double",
            "boolean",
            "String",
            "Mode",
            "double[]",
            "List<Integer>",
            "List<Double>",
            "Map<String, Double>");
    private static final List<String> CLASSES = List.of("Pair", "Part", "Group", "");

    private final SplittableRandom random;
    private final Map<String, List<Member>> classes = new LinkedHashMap<>();
    private final List<String> modes = new ArrayList<>(List.of("IDLE", "RUN", "HOLD", "STOP"));
    private int names;

    /** @param seed chooses its initial value */
    private record Member(String name, String type, long seed) {}

    RandomLaw(long seed) {
        random = new SplittableRandom(seed);
        for (String owner : CLASSES) {
            classes.put(owner, new ArrayList<>());
            IntStream.range(0, (owner.isEmpty() ? 3 : 1) + random.nextInt(3))
                    .forEach(i -> classes.get(owner).add(newMember(owner)));
        }
    }

    void change() {
        String owner = CLASSES.get(random.nextInt(CLASSES.size()));
        List<Member> members = classes.get(owner);
        int place = random.nextInt(members.size());
        Member old = members.get(place);
        switch (random.nextInt(7)) {
            case 0 -> members.add(place, newMember(owner));
            case 1 -> members.removeIf(each -> each == old && members.size() > 1);
            case 2 -> Collections.shuffle(members, new Random(random.nextLong()));
            case 3 -> members.set(place, new Member(old.name, newMember(owner).type, old.seed));
            case 4 -> {
                Collections.shuffle(modes, new Random(random.nextLong()));
                modes.subList(random.nextBoolean() ? modes.size() : Math.max(2, modes.size() - 1), modes.size())
                        .clear();
            }
            default -> members.set(place, new Member(old.name, old.type, random.nextLong()));
        }
    }

    String source(String name) {
        return "public class %s implements ControlLaw { enum Mode { %s } record Pair(%s) {} static class Part { %s } static class Group { %s } @Output double out; %s public void step(Tick tick) {} }"
                .formatted(
                        name,
                        String.join(", ", modes),
                        classes.get("Pair").stream()
                                .map(each -> each.type + ' ' + each.name)
                                .collect(Collectors.joining(", ")),
                        fieldsOf("Part"),
                        fieldsOf("Group"),
                        fieldsOf(""));
    }

    private String fieldsOf(String owner) {
        return classes.get(owner).stream()
                .map(each -> each.type + ' ' + each.name + " = " + literal(each.type, new SplittableRandom(each.seed))
                        + ";\n")
                .collect(Collectors.joining());
    }

    private Member newMember(String owner) {
        List<String> inner = CLASSES.subList(0, CLASSES.indexOf(owner));
        String type = inner.isEmpty() || random.nextInt(5) < 2
                ? LEAVES.get(random.nextInt(LEAVES.size()))
                : List.of("%s", "%s", "List<%s>", "Map<String, %s>")
                        .get(random.nextInt(4))
                        .formatted(inner.get(random.nextInt(inner.size())));
        return new Member("f" + names++, type, random.nextLong());
    }

    private String literal(String type, SplittableRandom dice) {
        int small = dice.nextInt(3);
        String member = type.replaceFirst("^\\w+<(String, )?(.*)>$", "$2");
        Stream<String> members = IntStream.range(0, small)
                .mapToObj(i -> (type.startsWith("Map") ? "\"k" + i + "\", " : "") + literal(member, dice));
        return switch (type.replaceFirst("<.*", "")) {
            case "int", "Integer", "long" -> String.valueOf(small);
            case "double", "Double" -> small + ".5";
            case "boolean" -> String.valueOf(small == 0);
            case "String" -> "\"s" + small + '"';
            case "Mode" -> "Mode." + modes.get(small % modes.size());
            case "double[]" -> "new double[] {" + dice.nextInt(2) + ", 1".repeat(small) + '}';
            case "List" -> members.collect(Collectors.joining(", ", "new ArrayList<>(List.of(", "))"));
            case "Map" -> members.collect(Collectors.joining(", ", "new TreeMap<>(Map.of(", "))"));
            case "Pair" ->
                classes.get("Pair").stream()
                        .map(each -> literal(each.type, new SplittableRandom(each.seed + small)))
                        .collect(Collectors.joining(", ", "new Pair(", ")"));
            default -> "new " + type + "()";
        };
    }
}
