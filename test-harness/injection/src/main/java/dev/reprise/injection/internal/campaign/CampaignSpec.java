package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.model.WholeSystem;
import dev.reprise.injection.internal.workload.Workload;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.base.text.YamlFile;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A campaign as its file and flags describe it. A flag replaces the file's key.
 *
 * @param file empty if there are only flags
 * @param classPath as it counts from the working directory
 * @param trial the one trial to run alone, or -1
 */
public record CampaignSpec(
        String file,
        List<Cell> cells,
        String classPath,
        ClassLoader loader,
        long trials,
        long seed,
        int shard,
        int shards,
        long trial,
        @Nullable Path out) {
    /** The keys that are not swept, and their help. */
    public static final Map<String, String> OTHER_KEYS = new TreeMap<>(Map.of(
            "classpath", "Where the law's classes and libraries are.",
            "trials", "Trials in each cell (default: 1000).",
            "seed", "A trial depends on this and its number alone (default: 1).",
            "shard", "I/N: run only the trials whose number is I modulo N, from 0.",
            "trial", "Run this one trial alone, and keep its journal (in reprise-trial-X, without --out).",
            "out", "A directory for the results. A campaign that was interrupted resumes from it."));

    private static final String CASES = "cases";
    private static final int MOST_CELLS = 5_000;
    private static final List<String> SWEPT =
            Arrays.stream(Key.values()).map(Names::of).toList();

    public static CampaignSpec of(@Nullable Path file, Map<String, Setting> flags) {
        List<String> keys = Stream.of(SWEPT, OTHER_KEYS.keySet(), List.of(CASES))
                .flatMap(Collection::stream)
                .toList();
        Setting written =
                file == null ? Setting.of("", "", "") : YamlFile.read(file).withKeys(keys);
        if (file != null && !written.present()) {
            throw new IllegalArgumentException(file + " is empty");
        }
        Function<String, Setting> value = key -> flags.getOrDefault(key, written.get(key));
        Function<String, Path> base = key ->
                flags.containsKey(key) || file == null || file.getParent() == null ? Path.of("") : file.getParent();
        String classPath = classPath(value.apply("classpath"), base.apply("classpath"));
        ClassLoader loader = loader(classPath, value.apply("classpath"));
        Set<Cell> cells = new LinkedHashSet<>();
        for (Setting each :
                written.get(CASES).present() ? written.get(CASES).list() : List.of(Setting.of("", "", ""))) {
            each.withKeys(SWEPT);
            sweep(
                    key -> flags.containsKey(key) || !each.get(key).present() ? value.apply(key) : each.get(key),
                    loader,
                    base.apply(Names.of(Key.INPUTS)),
                    cells);
        }
        int[] shard = value.apply("shard").present() ? value.apply("shard").as(CampaignSpec::shard) : new int[] {0, 1};
        return new CampaignSpec(
                file == null ? "" : file.toString(),
                List.copyOf(cells),
                classPath,
                loader,
                whole(value.apply("trials"), 1, 1_000),
                whole(value.apply("seed"), Long.MIN_VALUE, 1),
                shard[0],
                shard[1],
                whole(value.apply("trial"), 0, -1),
                value.apply("out").present()
                        ? base.apply("out").resolve(value.apply("out").string())
                        : null);
    }

    /** Does something for one cell, and says which before any refusal. */
    public void within(Cell cell, Runnable work) {
        try {
            work.run();
        } catch (IllegalArgumentException e) {
            String which = cells.size() == 1 ? cell.flags() : cell.flagsAmong(cells);
            throw new IllegalArgumentException(
                    (file.isEmpty() ? "" : file + ": ")
                            + (which.isEmpty() ? "" : "with " + which + ": ")
                            + e.getMessage(),
                    e);
        }
    }

    private static String classPath(Setting setting, Path base) {
        String prefix = base.toString().isEmpty() ? "" : base + File.separator;
        return setting.list().stream()
                .flatMap(item -> Arrays.stream(item.string().split(File.pathSeparator, -1)))
                .map(entry -> new File(entry).isAbsolute() ? entry : prefix + entry)
                .collect(Collectors.joining(File.pathSeparator));
    }

    private static ClassLoader loader(String classPath, Setting source) {
        try {
            return UserCode.loader(classPath, Path.of(""));
        } catch (IllegalArgumentException e) {
            throw source.complaint(String.valueOf(e.getMessage()));
        }
    }

    private static void sweep(Function<String, Setting> value, ClassLoader loader, Path base, Set<Cell> cells) {
        List<Map<Key, String>> combinations = List.of(new EnumMap<>(Key.class));
        Set<String> systems = systemsAmong(value.apply(Names.of(Key.WORKLOAD)), loader);
        for (Key key : Key.values()) {
            Setting setting = value.apply(Names.of(key));
            if (key.needsOneLaw() && setting.present() && !systems.isEmpty()) {
                throw setting.complaint(Names.of(key) + " is for one law, but "
                        + systems.iterator().next() + " is a system; set it in that class's tasks");
            }
            List<String> choices = setting.present()
                    ? (key.takesList() ? List.of(setting) : setting.list())
                            .stream().map(key.canonical).toList()
                    : List.of(key.usual);
            if ((long) combinations.size() * choices.size() + cells.size() > MOST_CELLS) {
                throw setting.complaint("the sweep has more than " + MOST_CELLS + " cells");
            }
            combinations = combinations.stream()
                    .flatMap(chosen -> choices.stream().map(choice -> {
                        Map<Key, String> more = new EnumMap<>(chosen);
                        boolean tasksOwn =
                                key.isOfTask() && !setting.present() && systems.contains(chosen.get(Key.WORKLOAD));
                        more.put(key, tasksOwn ? "" : settled(key, choice, base));
                        return more;
                    }))
                    .toList();
        }
        combinations.stream().map(Cell::of).forEach(cells::add);
    }

    /** Refuses a workload that cannot be built, and returns the names of those that are systems. */
    private static Set<String> systemsAmong(Setting workloads, ClassLoader loader) {
        Set<String> systems = new LinkedHashSet<>();
        for (Setting item : workloads.list()) {
            item.within(name -> Workload.system(name.string(), loader)
                    .ifPresentOrElse(
                            type -> {
                                WholeSystem.of(type, task -> {});
                                systems.add(name.string());
                            },
                            () -> Workload.find(name.string(), loader).newLaw()));
        }
        return systems;
    }

    /** A built-in workload by its one name, and a journal as it counts from the working directory. */
    private static String settled(Key key, String choice, Path base) {
        if (key == Key.INPUTS && !choice.isEmpty()) {
            return base.resolve(choice).toString();
        }
        return key == Key.WORKLOAD && Workload.BUILT_IN.contains(Names.normal(choice)) ? Names.normal(choice) : choice;
    }

    private static long whole(Setting value, long least, long usual) {
        return value.present() ? value.whole(least, Long.MAX_VALUE) : usual;
    }

    private static int[] shard(String text) {
        Matcher form = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
        if (!form.matches() || Integer.parseInt(form.group(1)) >= Integer.parseInt(form.group(2))) {
            throw new IllegalArgumentException("is not I/N with I from 0 to N - 1, such as 0/4");
        }
        return new int[] {Integer.parseInt(form.group(1)), Integer.parseInt(form.group(2))};
    }
}
