package dev.reprise.internal.state.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.commissioning.Factories;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.tools.ToolProvider;

/** Compiles versions of classes that have the same names. */
public final class Sources {
    private Sources() {}

    /** @param sources the text of each top-level class, by its simple name */
    public static ClassLoader compile(Path directory, Map<String, String> sources) throws IOException {
        Files.createDirectories(directory);
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", directory.toString()));
        for (Map.Entry<String, String> each : sources.entrySet()) {
            String text = "import dev.reprise.*; import java.util.*; import java.util.function.*;\n" + each.getValue();
            arguments.add(Files.writeString(directory.resolve(each.getKey() + ".java"), text)
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new)))
                .as(errors::toString)
                .isZero();
        return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Sources.class.getClassLoader());
    }

    public static Supplier<? extends ControlLaw> law(ClassLoader loader, String name) {
        return Factories.of(Factories.lawClass(name, loader));
    }
}
