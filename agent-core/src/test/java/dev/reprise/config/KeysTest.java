package dev.reprise.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeysTest {
    private static final Path ROOT = Path.of(System.getProperty("reprise.root"));

    private static List<String> keysIn(String file, String pattern) throws IOException {
        return Pattern.compile(pattern, Pattern.MULTILINE)
                .matcher(Files.readString(ROOT.resolve(file)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void theReferenceAndTheSampleHaveExactlyTheKeys() throws IOException {
        List<String> keys = Stream.of(Keys.AGENT, Keys.PRIOR, Keys.TASK)
                .flatMap(List::stream)
                .toList();
        assertThat(keysIn("docs/configuration.md", "^\\| `([a-z-]+)` \\|")).containsExactlyInAnyOrderElementsOf(keys);
        assertThat(keysIn("config/agent.yaml", "^ *(?!brake)([a-z-]+):")).containsExactlyInAnyOrderElementsOf(keys);
    }

    @Test
    void eachKeyIsAMethodOfItsBuilder() {
        Function<Class<?>, List<String>> methods = type -> Arrays.stream(type.getMethods())
                .map(method -> Names.normal(method.getName().replaceAll("[A-Z]", "-$0")))
                .toList();
        assertThat(methods.apply(Task.Builder.class)).containsAll(Keys.TASK);
        assertThat(methods.apply(RecoveryAgent.Builder.class))
                .containsAll(Keys.AGENT.stream()
                        .map(key -> key.replace("tasks", "task"))
                        .toList());
    }
}
