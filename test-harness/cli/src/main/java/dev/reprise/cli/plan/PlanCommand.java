package dev.reprise.cli.plan;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.campaign.UserCode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Setting;
import dev.reprise.kernel.plan.NoPlanException;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.page.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reprise plan}. */
@Command(
        name = "plan",
        description = "Schedule a task set's replicas and test tasks to expose permanent faults.",
        sortOptions = false,
        footer = "%nExample:%n  reprise plan config/rosace-controller.csv --protection ted --html plan.html")
public final class PlanCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Parameters(paramLabel = "TASKS", description = "A CSV or YAML file with name, period and wcet.")
    private Path file = Path.of("");

    @Option(
            names = "--activation",
            paramLabel = "PX",
            description = "The share of operations that activate a fault (default: 0.1).")
    private String activation = "0.1";

    @Option(
            names = "--protection",
            paramLabel = "P",
            description = "none, ted or tem, where the file has none (default: tem).")
    private String protection = "tem";

    @Option(
            names = "--placement",
            paramLabel = "P",
            description = "same-core, cross-core or parallel, likewise (default: same-core).")
    private String placement = "same-core";

    @Option(
            names = "--reserve",
            paramLabel = "D",
            description = "The least slack for recovery (default: room to retry and restart, as far as that fits).")
    private @Nullable String reserve;

    @Option(
            names = "--restart-time",
            paramLabel = "D",
            description = "What a restart takes beyond its two runs, with the move and the guards (default: 50us).")
    private String restartTime = "50us";

    @Option(names = "--test-period", paramLabel = "D", description = "Keep a test slot free in every such period.")
    private @Nullable String testPeriod;

    @Option(names = "--test-time", paramLabel = "D", description = "The least length of a test slot (default: 20us).")
    private String testTime = "20us";

    @Option(names = "--round-periods", description = "Shorten periods by up to 15%% if the table would be too long.")
    private boolean roundPeriods;

    @Option(
            names = "--classpath",
            paramLabel = "CP",
            description = "Where the classes in a law column are. They are measured.")
    private String classPath = "";

    @Option(names = "--html", paramLabel = "FILE", description = "Draw the table as a Gantt chart.")
    private @Nullable Path html;

    @Override
    public Integer call() throws IOException {
        Planner planner = new Planner()
                .roundPeriods(roundPeriods)
                .activation(flag("activation", activation).number());
        set(flag("restart-time", restartTime), Setting::duration, planner::restartTime);
        set(flag("test-time", testTime), Setting::duration, planner::testTime);
        if (testPeriod != null) {
            set(flag("test-period", testPeriod), Setting::period, planner::testPeriod);
        }
        List<Timing> given = new ArrayList<>();
        new TaskSetFile(new TaskSetFile.Defaults(
                        flag("protection", protection).choice(Protection.class),
                        flag("placement", placement).choice(Placement.class),
                        reserve == null ? null : flag("reserve", reserve).duration(),
                        UserCode.loader(classPath, Path.of(""))))
                .read(file, console::warn, task -> {
                    planner.task(task);
                    given.add(task);
                });
        try {
            return show(planner.plan(), given);
        } catch (NoPlanException refusal) {
            return refuse(refusal);
        }
    }

    private int show(Plan plan, List<Timing> given) throws IOException {
        ObjectNode json = PlanViews.json(plan);
        ArrayNode rounded = json.putArray("rounded_periods");
        List<String> changes = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            Duration from = given.get(i).period();
            Duration to = plan.tasks().get(i).timing().period();
            if (!from.equals(to)) {
                rounded.addObject()
                        .put("name", given.get(i).name())
                        .put("from_us", Numbers.micros(from.toNanos()))
                        .put("to_us", Numbers.micros(to.toNanos()));
                changes.add("The period of " + given.get(i) + " is shortened from " + Durations.exact(from) + " to "
                        + Durations.exact(to) + '.');
            }
        }
        console.table(PlanViews.table(plan));
        console.line("");
        changes.forEach(console::line);
        console.line(PlanViews.summary(plan));
        if (html != null) {
            PlanViews.page(String.valueOf(file.getFileName()), plan, changes).write(html);
            console.line("Chart: " + html);
        }
        console.result(json);
        return 0;
    }

    private int refuse(NoPlanException refusal) throws IOException {
        String proposal = refusal.protectable()
                .map(names -> names.isEmpty()
                        ? "There is a plan with no task protected, but none was found with any."
                        : "There is a plan with these protected and the rest not: " + String.join(", ", names) + '.')
                .orElse("None was found with no protection either.");
        List<String> lines = List.of(
                refusal.impossible() ? "No plan is possible." : "No plan was found.",
                String.valueOf(refusal.getMessage()),
                proposal);
        lines.forEach(console::line);
        if (html != null) {
            new Page("Plan for " + file.getFileName()).conclusion("bad", lines).write(html);
        }
        ObjectNode json = Json.object()
                .put("feasible", false)
                .put("impossible", refusal.impossible())
                .put("reason", String.join(" ", lines));
        refusal.protectable().ifPresent(names -> names.forEach(json.putArray("protectable")::add));
        console.result(json);
        return 1;
    }

    /** The planner's own refusal of a time does not know the flag. */
    private static void set(Setting flag, Function<Setting, Duration> parser, Consumer<Duration> setter) {
        Duration time = parser.apply(flag);
        try {
            setter.accept(time);
        } catch (IllegalArgumentException e) {
            throw flag.refusal(time.isZero() ? "must be positive" : "is too long");
        }
    }

    private static Setting flag(String name, String text) {
        return Setting.of("", "--" + name, text);
    }
}
