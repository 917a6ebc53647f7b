package dev.reprise.cli.campaign;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.Jit;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.text.Names;
import dev.reprise.internal.text.Setting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reprise inject}. */
@Command(
        name = "inject",
        description = "Run a fault-injection campaign. A flag with several values, between commas, is a sweep.",
        modelTransformer = InjectCommand.Flags.class,
        sortOptions = false,
        footer =
                "%nExamples:%n  reprise inject config/campaign.yaml --out results%n  reprise inject --workload com.example.Arm --classpath target/classes --guard never,always")
public final class InjectCommand implements Callable<Integer> {
    private static final int BATCH = 500;
    private static final int SHORT_CAMPAIGN = 10_000;
    private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;

    @Mixin
    private Console console = new Console();

    @Spec
    private @Nullable CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "CAMPAIGN.yaml", description = "A file with the same keys as the flags.")
    private @Nullable Path file;

    static final class Flags implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec spec) {
            for (Key key : Key.values()) {
                OptionSpec.Builder flag =
                        flag(Names.of(key), key.help + (key.usual.isEmpty() ? "." : " (default: " + key.usual + ")."));
                spec.addOption((key.usual.equals("false") ? flag.arity("0..1").fallbackValue("true") : flag).build());
            }
            CampaignSpec.OTHER_KEYS.forEach(
                    (name, help) -> spec.addOption(flag(name, help).build()));
            return spec;
        }

        private static OptionSpec.Builder flag(String name, String help) {
            return OptionSpec.builder("--" + name)
                    .type(String.class)
                    .paramLabel("X")
                    .description(help);
        }
    }

    @Override
    public Integer call() throws IOException {
        CampaignSpec spec = CampaignSpec.of(file, flags());
        if ((double) spec.trials() * spec.cells().size() / spec.shards() <= SHORT_CAMPAIGN) {
            Jit.quickCompilerOnly();
        }
        List<? extends Setup<?>> setups = spec.cells().stream()
                .map(cell -> cell.setup(spec.loader(), spec.seed()))
                .toList();
        try (Lab lab = new Lab()) {
            if (spec.trial() >= 0) {
                return runAlone(lab, spec, setups);
            }
            Progress progress = resume(spec, setups);
            long total = progress.share() * setups.size();
            console.progress(
                    "trials", total - progress.done(), advance -> run(lab, setups, progress, spec.out(), advance));
            new Results(spec.cells(), progress.tallies(), spec.seed()).publish(console, spec.out());
        }
        return 0;
    }

    private Map<String, Setting> flags() {
        Map<String, Setting> flags = new HashMap<>();
        for (OptionSpec option :
                requireNonNull(command).commandLine().getParseResult().matchedOptions()) {
            String name = option.longestName().substring(2);
            if (option.getValue() instanceof String text) {
                List<Setting> items = Arrays.stream(text.split(",", -1))
                        .map(item -> Setting.of("", "--" + name, item))
                        .toList();
                boolean sweep = items.size() > 1 && !CampaignSpec.OTHER_KEYS.containsKey(name);
                flags.put(
                        name,
                        sweep ? new Setting("", "--" + name, "", items, Map.of()) : Setting.of("", "--" + name, text));
            }
        }
        return flags;
    }

    private Progress resume(CampaignSpec spec, List<? extends Setup<?>> setups) throws IOException {
        List<Long> code =
                setups.stream().map(setup -> Commission.codeHash(setup.law())).toList();
        List<Tally> tallies = Stream.generate(Tally::new).limit(setups.size()).toList();
        Progress fresh =
                new Progress(spec.cells(), code, spec.trials(), spec.seed(), spec.shard(), spec.shards(), tallies);
        Path out = spec.out();
        if (out == null || Files.notExists(Files.createDirectories(out).resolve(Progress.FILE))) {
            return fresh;
        }
        Progress saved = Progress.read(out);
        if (!saved.sameCampaign(fresh) || saved.shard() != fresh.shard()) {
            throw new IllegalArgumentException(
                    out
                            + " holds another campaign or shard, or one of a law that has changed since; give another --out, or delete it");
        }
        console.line("Resuming after " + Console.count(saved.done(), "trial") + '.');
        return saved;
    }

    private static Progress run(
            Lab lab, List<? extends Setup<?>> setups, Progress progress, @Nullable Path out, LongConsumer advance) {
        long savedAt = System.nanoTime();
        for (int i = 0; i < setups.size(); i++) {
            Tally tally = progress.tallies().get(i);
            while (tally.trials() < progress.share()) {
                long count = Math.min(BATCH, progress.share() - tally.trials());
                tally.add(lab.run(
                        setups.get(i),
                        progress.shard() + tally.trials() * progress.shards(),
                        progress.shards(),
                        count));
                advance.accept(count);
                if (System.nanoTime() - savedAt >= SAVE_INTERVAL_NANOS) {
                    save(progress, out);
                    savedAt = System.nanoTime();
                }
            }
        }
        save(progress, out);
        return progress;
    }

    private static void save(Progress progress, @Nullable Path out) {
        try {
            if (out != null) {
                progress.write(out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int runAlone(Lab lab, CampaignSpec spec, List<? extends Setup<?>> setups) throws IOException {
        if (setups.size() > 1) {
            throw new IllegalArgumentException("--trial needs one cell, but this campaign has " + setups.size()
                    + "; choose one with flags, such as "
                    + spec.cells().get(setups.size() - 1).flags());
        }
        Path journal = Files.createDirectories(
                Objects.requireNonNullElse(spec.out(), Path.of("reprise-trial")).resolve("journal"));
        TrialResult result = lab.runOne(setups.get(0), spec.trial(), journal);
        Tally tally = new Tally();
        tally.add(result);
        result.story().forEach(console::line);
        console.line("\nTrial " + spec.trial() + ": " + Names.of(result.outcome()) + "\nJournal: " + journal);
        ObjectNode json =
                new Results(spec.cells(), List.of(tally), spec.seed()).json().put("journal", journal.toString());
        result.story().stream().map(String::strip).forEach(json.putArray("story")::add);
        console.result(json);
        return 0;
    }
}
