package dev.reprise;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Starts a class of these tests in a process of its own. */
final class Jvm {
    static final String JOURNAL_FLAGS =
            "@" + Path.of(System.getProperty("reprise.root", ""), "config", "journal.jvm-options");

    private Jvm() {}

    static Process start(boolean withFlags, Class<?> main, Object... arguments) throws IOException {
        return start(withFlags ? List.of(JOURNAL_FLAGS) : List.of(), main, arguments);
    }

    static Process start(List<String> flags, Class<?> main, Object... arguments) throws IOException {
        return new ProcessBuilder(command(flags, main, arguments))
                .redirectErrorStream(true)
                .start();
    }

    static List<String> command(List<String> flags, Class<?> main, Object... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    /** The flag for the jar that the build has made. */
    static String javaAgent() {
        return "-javaagent:"
                + Path.of("target", "reprise-agent-core-" + RunHeader.THIS_RELEASE + "-javaagent.jar")
                        .toAbsolutePath();
    }

    static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), UTF_8);
    }

    /** Replays a journal's last segment but one, which must not be its first, in a new JVM with no flags. */
    static String replayLastSegment(Path journal) throws IOException {
        List<Path> segments =
                JournalDirectory.segments(JournalDirectory.runs(journal).get(0));
        assertThat(segments).hasSizeGreaterThan(2);
        // JDK 24 and later warn of sun.misc.Unsafe unless they have a flag.
        return output(start(false, Jvm.class, segments.get(segments.size() - 2)))
                .replaceAll("(?m)^WARNING: .*\\R", "");
    }

    public static void main(String[] arguments) {
        Replay.Result result = Replay.of(Path.of(arguments[0])).run();
        System.out.println("replayed " + result.jobs() + ", skipped " + result.skippedJobs() + ", divergences "
                + result.divergences()
                + ", damaged " + result.damagedRecords() + ' '
                + Stream.concat(
                                result.first().stream(),
                                result.notes().stream().filter(note -> !note.contains("not closed")))
                        .toList());
    }
}
