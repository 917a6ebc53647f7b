package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.reprise.cli.analyze.AnalyzeCommand;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What users write their programs against is kept for good, so a line is added to its list on purpose, and never removed. */
class PublicSurfaceTest {
    private static final Path ROOT = Run.CONFIG.getParent();
    private static final List<Class<?>> TYPES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("dev.reprise").stream()
                    .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getName().matches(".*\\.(internal|cli)\\..*"))
                    .<Class<?>>map(JavaClass::reflect)
                    .toList();

    @Test
    void everyTypeMemberAndFlagIsInTheListAndNoneShowsAnInternalType() throws IOException {
        List<String> today = Stream.concat(TYPES.stream().flatMap(PublicSurfaceTest::members), flags(commands()))
                .sorted()
                .toList();
        Files.write(ROOT.resolve("test-harness/cli/target/public-surface.txt"), today);
        assertThat(today)
                .noneMatch(line -> line.contains("internal."))
                .as("today's list is in target/public-surface.txt")
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(ROOT.resolve("test-harness/cli/src/test/resources/public-surface.txt")));
    }

    @Test
    void theJavadocOfEachTypeSaysWhichThreadMayCallIt() throws IOException {
        for (Class<?> type : TYPES) {
            if (type.getEnclosingClass() == null && !type.isEnum() && !type.isAnnotation()) {
                String file = "src/main/java/" + type.getName().replace('.', '/') + ".java";
                String source = Files.readString(
                        Stream.of("agent-core", "kernel-adapter", "micrometer-binder", "test-harness/injection")
                                .map(module -> ROOT.resolve(module).resolve(file))
                                .filter(Files::exists)
                                .findFirst()
                                .orElseThrow());
                assertThat(source.substring(source.indexOf("/**"), source.indexOf("\npublic ")))
                        .as(file)
                        .contains("thread");
            }
        }
    }

    private static Stream<String> members(Class<?> type) {
        Stream<String> calls = Stream.<Executable>concat(Stream.of(type.getConstructors()), methods(type))
                .filter(call -> java.lang.reflect.Modifier.isPublic(call.getModifiers()) && !call.isSynthetic())
                .filter(call -> !call.getName().matches("values|valueOf|toString|equals|hashCode"))
                .map(call ->
                        call.toGenericString().replace(call.getDeclaringClass().getName() + '.', ""));
        return Stream.concat(calls, Stream.of(type.getFields()).map(Field::getName))
                .map(member -> member.replaceAll("public |abstract |java\\.(\\w+\\.)+", "")
                        .replace("dev.reprise.", ""))
                .map(member -> type.getName() + ": " + member);
    }

    /** Users see the methods of a superclass that is not public as the type's own. */
    private static Stream<Method> methods(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        boolean hidden = parent != null && !java.lang.reflect.Modifier.isPublic(parent.getModifiers());
        return Stream.concat(Stream.of(type.getDeclaredMethods()), hidden ? methods(parent) : Stream.empty());
    }

    private static CommandLine commands() {
        CommandLine commands = new CommandLine(Main.class);
        AnalyzeCommand.addModels(commands.getSubcommands().get("analyze"));
        return commands;
    }

    private static Stream<String> flags(CommandLine command) {
        Stream<String> own = command.getCommandSpec().options().stream()
                .map(option -> command.getCommandSpec().qualifiedName() + ' ' + option.longestName())
                .filter(line -> !line.endsWith("--version"));
        return Stream.concat(own, command.getSubcommands().values().stream().flatMap(PublicSurfaceTest::flags));
    }
}
