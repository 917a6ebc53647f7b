package dev.reprise.injection.internal.campaign;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.Recording;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.workload.Workload;
import dev.reprise.injection.system.TaskSystem;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One combination of a campaign's settings. A setting that has no bearing on it is empty. */
public record Cell(Map<Key, String> values) {

    /** Clears what has no bearing, so that a sweep runs no cell twice. */
    public static Cell of(Map<Key, String> chosen) {
        Map<Key, String> values = new EnumMap<>(chosen);
        FaultModel.Kind kind = Names.parse(values.getOrDefault(Key.FAULT, ""), FaultModel.Kind.class);
        List<Key> idle = new ArrayList<>();
        idle.addAll(kind.isReal() ? List.of(Key.AIMED, Key.TARGET, Key.CORES, Key.IDLE_TESTS) : List.of(Key.STANDBY));
        if (kind != FaultModel.Kind.REGISTER) {
            idle.add(Key.REGISTERS);
        }
        if (kind != FaultModel.Kind.INTERMITTENT) {
            idle.add(Key.BENIGN);
        }
        if (!kind.strikesUnit()) {
            idle.addAll(List.of(Key.ACTIVATION, Key.UNIT, Key.EFFECT, Key.EVERY_CORE, Key.PATTERN));
        }
        if (!kind.strikesUnit() || kind == FaultModel.Kind.PERMANENT) {
            idle.add(Key.ACTIVE);
        } else if (values.getOrDefault(Key.ACTIVE, "").isEmpty()) {
            values.put(
                    Key.ACTIVE,
                    Durations.exact(Duration.ofNanos(FaultModel.of(kind).activeNanos())));
        }
        if (Names.of(Protection.NONE).equals(values.get(Key.PROTECTION))) {
            idle.addAll(List.of(Key.PLACEMENT, Key.FRAMES, Key.GUARD, Key.RETRY, Key.CHECKPOINT_INTERVAL));
        }
        if (idle.contains(Key.CHECKPOINT_INTERVAL) || "0".equals(values.get(Key.CHECKPOINT_INTERVAL))) {
            idle.addAll(List.of(Key.ROLLBACKS_TO_LAST, Key.ROLLBACKS_TO_EARLIER));
        }
        if (idle.contains(Key.GUARD) || Names.of(Guard.NEVER).equals(values.get(Key.GUARD))) {
            idle.add(Key.GUARD_ACTIVATION);
        }
        // The tasks of a system may be parallel by their own settings.
        String placement = values.getOrDefault(Key.PLACEMENT, "");
        if (idle.contains(Key.PLACEMENT) || !(placement.isEmpty() || placement.equals(Names.of(Placement.PARALLEL)))) {
            idle.add(Key.REPLICAS);
        }
        idle.forEach(key -> values.put(key, ""));
        return new Cell(values);
    }

    public String get(Key key) {
        return values.getOrDefault(key, "");
    }

    /** Whether its workload is a system. Its tasks then keep their own periods, and each other setting that is empty. */
    public boolean isSystem() {
        return get(Key.PERIOD).isEmpty();
    }

    /** Whether its faults strike a real process, and no simulated processor. */
    public boolean isReal() {
        return Names.parse(get(Key.FAULT), FaultModel.Kind.class).isReal();
    }

    /** @param recordings those read so far, by workload and journal, which cells share */
    public Setup setup(ClassLoader loader, long seed, Map<List<String>, Recording> recordings) {
        Optional<Class<? extends TaskSystem>> system = Workload.system(get(Key.WORKLOAD), loader);
        return system.isPresent()
                ? setup(SetupBuilder.ofSystem(system.get()), seed)
                : setup(builder(Workload.find(get(Key.WORKLOAD), loader), recordings), seed);
    }

    /** The flags that run this cell with no file: those that are not at their defaults. */
    public String flags() {
        return flags(key -> !get(key).equals(key.usual) || (key.isOfTask() && isSystem()));
    }

    /** The flags that pick this cell out of a sweep, whether or not they are at their defaults. */
    public String flagsAmong(List<Cell> cells) {
        return flags(key -> cells.stream()
                .map(other -> other.get(key).isEmpty() ? key.usual : other.get(key))
                .anyMatch(other -> !other.equals(get(key))));
    }

    /** A flag as a shell needs it. */
    static String flag(String name, String value) {
        return "--" + name + ' ' + (value.matches("[\\w./:-]+") ? value : '\'' + value.replace("'", "'\\''") + '\'');
    }

    private String flags(Predicate<Key> wanted) {
        return Arrays.stream(Key.values())
                .filter(key -> !get(key).isEmpty() && wanted.test(key))
                .map(key -> flag(Names.of(key), get(key)))
                .collect(Collectors.joining(" "));
    }

    private <L extends ControlLaw> SetupBuilder<L> builder(
            Workload<L> workload, Map<List<String>, Recording> recordings) {
        SetupBuilder<L> setup = new SetupBuilder<>(workload.law()).plant(workload.plant());
        if (!get(Key.INPUTS).isEmpty()) {
            setup.inputs(recordings.computeIfAbsent(
                    List.of(get(Key.WORKLOAD), get(Key.INPUTS)),
                    key -> Recording.read(Path.of(get(Key.INPUTS)), workload.law())));
        }
        return setup;
    }

    private void applyTo(Task.Builder<?> task) {
        if (get(Key.PROTECTION).equals(Names.of(Protection.NONE))) {
            task.placement(Placement.SAME_CORE).guard(Guard.ON_ERROR);
        }
        if (get(Key.PROTECTION).equals(Names.of(Protection.NONE))
                || !get(Key.PLACEMENT).isEmpty()) {
            task.replicas(2);
        }
        for (Key key : Key.values()) {
            if (!key.takesList()
                    && !get(key).isEmpty()
                    && !(key == Key.GUARD_ACTIVATION && get(key).equals(key.usual))) {
                key.ofTask().ifPresent(setting -> setting.apply(task, value(key)));
            }
        }
        if (value(Key.FRAMES).flag()) {
            task.frames(1, frame -> {});
        }
        paths(Key.CONSTANT).forEach(task::constant);
        paths(Key.SCRATCH).forEach(task::scratch);
        paths(Key.TUNABLE).forEach(task::tunable);
    }

    private Setup setup(SetupBuilder<?> setup, long seed) {
        setup.eachTask(this::applyTo);
        FaultModel fault = new FaultModel(
                value(Key.FAULT).choice(FaultModel.Kind.class),
                value(Key.ACTIVATION).number(),
                get(Key.ACTIVE).isEmpty() ? 0 : value(Key.ACTIVE).duration().toNanos(),
                value(Key.BENIGN).duration().toNanos(),
                value(Key.UNIT).text().equals("any") ? null : value(Key.UNIT).choice(FaultUnit.class),
                value(Key.EFFECT).text().equals("any")
                        ? null
                        : value(Key.EFFECT).choice(Effect.class),
                value(Key.AIMED).flag(),
                value(Key.EVERY_CORE).flag(),
                value(Key.PATTERN).flag());
        return setup.fault(fault)
                .cores(value(Key.CORES).count())
                .jobs(value(Key.JOBS).count())
                .seed(seed)
                .idleTests(value(Key.IDLE_TESTS).flag())
                .agentToo(value(Key.TARGET).choice(Key.Target.class) == Key.Target.AGENT)
                .build();
    }

    private List<String> paths(Key key) {
        return get(key).isEmpty() ? List.of() : List.of(get(key).split(",", -1));
    }

    private Setting value(Key key) {
        return Setting.of("", Names.of(key), get(key).isEmpty() ? key.usual : get(key));
    }
}
