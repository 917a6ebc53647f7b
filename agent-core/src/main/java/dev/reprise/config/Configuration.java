package dev.reprise.config;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.base.text.YamlFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * An agent's settings from a YAML file, with the builders' names and checks. What the file sets replaces what the code set
 * before, so the code holds the defaults. Not thread-safe.
 *
 * <pre>{@code
 * Configuration file = Configuration.read(Path.of("agent.yaml"));
 * Task<Brake> brake = file.task(Task.of("brake", Brake::new).sense(...).actuate(...));
 * RecoveryAgent agent = file.agent(RecoveryAgent.builder().task(brake)).start();
 * }</pre>
 *
 * <p>Each refusal is an {@link IllegalArgumentException} that names the file, the line and the cause.
 */
public final class Configuration {
    private final Path directory;
    private final Setting root;
    private final Set<String> built = new HashSet<>();

    private Configuration(Path file) {
        directory = requireNonNull(file.toAbsolutePath().getParent());
        root = YamlFile.read(file).withKeys(Keys.AGENT);
        Keys.applyToAgent(root, RecoveryAgent.builder(), directory);
        root.get("tasks").withKeys(root.get("tasks").entries().keySet());
        for (Setting task : root.get("tasks").entries().values()) {
            task.within(settings ->
                    Keys.applyToTask(settings.withKeys(Keys.TASK), Task.<ControlLaw>of(task.key(), () -> tick -> {})));
            Keys.applyToLinks(task, (producer, age) -> {});
        }
    }

    /** Reads a file, and checks every key and value. Paths in it count from its own directory. */
    public static Configuration read(Path file) {
        return new Configuration(file);
    }

    /** Builds a task, with what the file says under its name in {@code tasks}. */
    public <L extends ControlLaw> Task<L> task(Task.Builder<L> builder) {
        String name = Names.normal(builder.name());
        built.add(name);
        Setting settings = root.get("tasks").get(name);
        Keys.applyToTask(settings, builder);
        Keys.applyToLinks(settings, builder::maxAge);
        try {
            return builder.build();
        } catch (IllegalArgumentException e) {
            throw settings.complaint(String.valueOf(e.getMessage()));
        }
    }

    /** Gives a builder the agent's own settings. Call it last: it refuses a task of the file that {@link #task} has not built. */
    public RecoveryAgent.Builder agent(RecoveryAgent.Builder builder) {
        root.get("tasks").entries().forEach((name, task) -> {
            if (!built.contains(name)) {
                throw task.complaint("the application has built no task named " + task.key()
                        + (built.isEmpty() ? "" : Names.hint(name, new TreeSet<>(built))));
            }
        });
        Keys.applyToAgent(root, builder, directory);
        return builder;
    }
}
