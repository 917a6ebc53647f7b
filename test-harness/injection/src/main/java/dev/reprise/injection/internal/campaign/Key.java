package dev.reprise.injection.internal.campaign;

import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Registers;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.runtime.settings.TaskKey;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The settings that make one cell of a campaign. Each is a key of the file and a flag, and a list of values is a sweep.
 * A saved campaign that lacks a key takes its default, so a new key's default must leave every trial as it was.
 */
public enum Key {
    WORKLOAD(
            "brake",
            "brake, kalman, matrix, filter, engine, swerve, thermal, or the class of a law or of a TaskSystem",
            Setting::string),
    FAULT(
            "permanent",
            "transient, intermittent, permanent, memory or hang; or for a real one register, code, constant or heap",
            choice(FaultModel.Kind.class)),
    ACTIVATION("0.5", "The share of operands that activate a unit's fault", Key::share),
    ACTIVE("", "A fault's mean active time; 0us spoils one result (default: 20us, or 50us if intermittent)", Key::time),
    BENIGN("200us", "An intermittent fault's mean benign time", Key::benign),
    UNIT("any", "The unit struck, such as float-multiply; any is one that the law uses", anyOr(FaultUnit.class)),
    EFFECT("any", "stuck-at-0, stuck-at-1, flipped or any", anyOr(Effect.class)),
    AIMED(
            "false",
            "Whether faults begin while the job runs, and not at any time in the period",
            value -> String.valueOf(value.flag())),
    EVERY_CORE("false", "Whether a unit's fault strikes all cores alike", value -> String.valueOf(value.flag())),
    PATTERN(
            "false",
            "Whether a pattern of bits from the law's own operands activates a unit's fault",
            value -> String.valueOf(value.flag())),
    TARGET("law", "law, or agent to strike the agent's own comparing and voting too", choice(Target.class)),
    CORES(String.valueOf(Setup.DEFAULT_CORES), "Simulated cores", value -> String.valueOf(value.whole(1, 8))),
    PROTECTION(TaskKey.PROTECTION, "none, ted or tem"),
    PLACEMENT(TaskKey.PLACEMENT, "auto, same-core, cross-core or parallel"),
    REPLICAS(TaskKey.REPLICAS, "2, or 3 for a parallel task"),
    FRAMES(
            "false",
            "Whether only a frame that the receiver accepts counts as an output",
            value -> String.valueOf(value.flag())),
    GUARD(TaskKey.GUARD, "auto, never, on-error or always"),
    GUARD_ACTIVATION(
            TaskKey.GUARD_ACTIVATION,
            "The least activation that the guard must find, or none; it implies --guard always"),
    RETRY(TaskKey.RETRY, "adaptive, a time, or a count such as '3 attempts'"),
    CHECKPOINT_INTERVAL(TaskKey.CHECKPOINT_INTERVAL, "Steps between checkpoints, for a law of several; 0 keeps none"),
    ROLLBACKS_TO_LAST(TaskKey.ROLLBACKS_TO_LAST, "How often to roll back to the last checkpoint"),
    ROLLBACKS_TO_EARLIER(TaskKey.ROLLBACKS_TO_EARLIER, "How often, after that, to the one before"),
    IDLE_TESTS(
            "false",
            "Whether test tasks get the idle time, as under the executive",
            value -> String.valueOf(value.flag())),
    PERIOD("1ms", "The task's period, in simulated time", Key::period),
    JOBS(
            String.valueOf(Setup.DEFAULT_JOBS),
            "How many jobs a trial runs after its fault begins",
            value -> String.valueOf(value.whole(1, 1_000_000))),
    STATE_LIMIT(TaskKey.STATE_LIMIT, "The most that an image of the state may take"),
    CONSTANT(TaskKey.CONSTANT, "Paths of fields whose objects never change; a list of them is no sweep"),
    SCRATCH(TaskKey.SCRATCH, "Paths of fields that are no state; a list of them is no sweep"),
    TUNABLE(TaskKey.TUNABLE, "Static fields that other code may change; a list of them is no sweep"),
    INPUTS("", "A journal, whose recorded inputs take the place of the plant or of random ones", Setting::string),
    REGISTERS("any", "For a register fault: general, floating or any", choice(Registers.class)),
    STANDBY("false", "For a real fault: whether a second process stands by", value -> String.valueOf(value.flag()));

    /** What runs on the faulty unit. */
    enum Target {
        LAW,
        AGENT
    }

    public final String usual;
    public final String help;

    /** Checks a value, and writes it in the one way that results do. */
    @SuppressWarnings("ImmutableEnumChecker") // None has state.
    final Function<Setting, String> canonical;

    /** A setting of the task, with the builder's default and its check. */
    Key(TaskKey setting, String help) {
        this(
                setting.usual(),
                help,
                value -> setting.usual().equals(TaskKey.NONE)
                                && Names.normal(value.text()).equals(TaskKey.NONE)
                        ? TaskKey.NONE
                        : setting.canonical(value));
    }

    Key(String usual, String help, Function<Setting, String> canonical) {
        this.usual = usual;
        this.help = help;
        this.canonical = canonical;
    }

    /** Whether it is a setting of the task. Each task of a system keeps its own, unless the key is given. */
    boolean isOfTask() {
        return this == FRAMES || ofTask().isPresent();
    }

    /** The task's setting of the same name, if there is one. */
    Optional<TaskKey> ofTask() {
        return Stream.of(TaskKey.values())
                .filter(key -> key.name().equals(name()))
                .findFirst();
    }

    /** Whether it can mean something only for one law. */
    boolean needsOneLaw() {
        return this == PERIOD || this == INPUTS || takesList();
    }

    /** Whether a list is one value, and no sweep. */
    boolean takesList() {
        return this == CONSTANT || this == SCRATCH || this == TUNABLE;
    }

    private static <E extends Enum<E>> Function<Setting, String> choice(Class<E> type) {
        return value -> Names.of(value.choice(type));
    }

    private static <E extends Enum<E>> Function<Setting, String> anyOr(Class<E> type) {
        return value -> Names.normal(value.string()).equals("any") ? "any" : Names.of(value.choice(type));
    }

    private static String share(Setting value) {
        if (!(value.number() > 0 && value.number() <= 1)) {
            throw value.refusal("must be above 0 and at most 1");
        }
        return Numbers.figures(value.number(), 12);
    }

    private static String time(Setting value) {
        return Durations.exact(value.duration());
    }

    private static String benign(Setting value) {
        if (value.duration().toNanos() < FaultModel.LEAST_BENIGN_NANOS) {
            throw value.refusal("must be at least 1us");
        }
        return time(value);
    }

    private static String period(Setting value) {
        if (value.period().isZero() || value.period().compareTo(Duration.ofHours(1)) > 0) {
            throw value.refusal("must be positive, and at most an hour");
        }
        return Durations.exact(value.period());
    }
}
