package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Reads the system calls of a real agent, since nothing else shows what a power cut would leave. It checks their order, and not their
 * times, so that a busy machine cannot fail it; {@code ForcePaceTest} has the intervals.
 */
@Timeout(120)
class ForcingTest {
    private static final Pattern CALL = Pattern.compile("(\\d+) +(\\w+)\\((.*)");
    private static final Pattern QUOTED = Pattern.compile(".*\"([^\"]*)\".*");
    private static final Pattern DESCRIPTOR = Pattern.compile("\\d+<([^>]*)>.*");

    @TempDir
    static Path temporary;

    private static Path journal;
    private static final List<Call> CALLS = new ArrayList<>();

    /** @param path the last that it names */
    private record Call(String thread, String name, Path path) {
        boolean forces(Path file) {
            return name.matches("f(data)?sync") && path.equals(file);
        }
    }

    static final class Law implements ControlLaw {
        @Input(min = 0, max = 1)
        double input;

        @Output
        double output;

        @Override
        public void step(Tick tick) {
            output = input;
        }
    }

    /** Makes a directory at each stage, which puts the stage into the trace. */
    static final class Traced {
        static double input;

        public static void main(String[] arguments) throws IOException, InterruptedException {
            Path root = Path.of(arguments[0]);
            Task<Law> task = Task.of("law", Law::new)
                    .period(Duration.ofSeconds(10))
                    .sense(law -> law.input = input)
                    .build();
            try (RecoveryAgent agent = RecoveryAgent.builder()
                    .task(task)
                    .journal(root.resolve("new/journal"))
                    .journalLimit(16 << 20)
                    .start()) {
                Files.createDirectory(root.resolve("started"));
                for (int job = 0; job < 250; job++) {
                    agent.run(task);
                    Thread.sleep(10);
                }
                Files.createDirectory(root.resolve("upset"));
                input = 9;
                agent.run(task);
                input = 0;
                while (Files.notExists(root.resolve("new/journal/run-000001/segment-000001/incident"))) {
                    Thread.sleep(1);
                }
                Files.createDirectory(root.resolve("marked"));
                while (Files.notExists(root.resolve("new/journal/run-000001/segment-000002/keep"))) {
                    agent.run(task);
                }
                Files.createDirectory(root.resolve("closing"));
            }
        }
    }

    @BeforeAll
    @Timeout(120)
    static void trace() throws IOException, InterruptedException {
        Path root = temporary.toRealPath();
        Path log = root.resolve("trace");
        journal = root.resolve("new/journal");
        List<String> strace = List.of(
                "strace",
                "-f",
                "-y",
                "-qq",
                "--seccomp-bpf",
                "-o",
                log.toString(),
                "-e",
                "trace=/^(f(data)?sync|(mkdir|rename|open)(at2?)?)$");
        assumeTrue(works(strace), "strace is not installed or may not trace here, so the system calls are not checked");
        List<String> command = new ArrayList<>(strace);
        command.addAll(Jvm.command(List.of(Jvm.JOURNAL_FLAGS), Traced.class, root));
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(root.resolve("output").toFile())
                .start();
        try {
            assertThat(process.waitFor())
                    .as(Files.readString(root.resolve("output")))
                    .isZero();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
        }
        for (String line : Files.readAllLines(log)) {
            Matcher call = CALL.matcher(line);
            if (call.matches() && (!call.group(2).startsWith("open") || line.contains("O_CREAT"))) {
                Matcher path = (call.group(2).endsWith("sync") ? DESCRIPTOR : QUOTED).matcher(call.group(3));
                if (path.matches() && Path.of(path.group(1)).startsWith(root)) {
                    CALLS.add(new Call(call.group(1), call.group(2), Path.of(path.group(1))));
                }
            }
        }
    }

    private static boolean works(List<String> strace) throws InterruptedException {
        List<String> command = new ArrayList<>(strace);
        command.add("true");
        try {
            return new ProcessBuilder(command).start().waitFor() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    private static int first(String call, String name) {
        for (int i = 0; i < CALLS.size(); i++) {
            if (CALLS.get(i).name().startsWith(call) && CALLS.get(i).path().endsWith(name)) {
                return i;
            }
        }
        throw new AssertionError("no " + call + " of " + name + " in " + CALLS);
    }

    private static List<Call> between(String stage, String next) {
        return CALLS.subList(first("mkdir", stage), next.isEmpty() ? CALLS.size() : first("mkdir", next));
    }

    private static Path records(String segment) throws IOException {
        return Contents.files(journal.resolve("run-000001").resolve(segment), ".*\\.cq4")
                .get(0);
    }

    @Test
    void recordsAreForcedEachSecondAtTheEndOfASegmentAndAtTheClose() throws IOException {
        Path first = records("segment-000001");
        assertThat(between("started", "upset"))
                .filteredOn(call -> call.forces(first))
                .hasSizeGreaterThanOrEqualTo(2);
        assertThat(between("marked", "segment-000002")).anyMatch(call -> call.forces(first));
        Path last = Contents.files(journal, ".*\\.cq4").stream()
                .reduce((older, newer) -> newer)
                .orElseThrow();
        assertThat(between("closing", "")).anyMatch(call -> call.forces(last));
    }

    @Test
    void anIncidentIsForcedBeforeItIsMarked() throws IOException {
        Path first = records("segment-000001");
        assertThat(CALLS.subList(first("mkdir", "upset"), first("open", "incident")))
                .anyMatch(call -> call.forces(first));
    }

    @Test
    void everyNewNameIsForcedInItsDirectoryByTheThreadThatMadeIt() throws IOException {
        String queue = String.valueOf(records("segment-000001").getFileName());
        for (String name : List.of("new", "journal", "run-000001", "segment-000001", "segment-000002")) {
            assertForcedNext(first("mkdir", name));
        }
        for (String name : List.of(queue, "segment-000001/keep", "incident", "segment-000002/keep")) {
            assertForcedNext(first("open", name));
        }
    }

    @Test
    void theSpareHeaderAndTheEstimatesAreForcedBeforeEachRenameAndTheirDirectoryAfter() {
        assertThat(List.of(first("rename", "header"), first("rename", "estimates")))
                .doesNotHaveDuplicates();
        for (int i = 0; i < CALLS.size(); i++) {
            Call rename = CALLS.get(i);
            if (rename.name().startsWith("rename")) {
                assertThat(ofThread(rename, CALLS.subList(0, i)))
                        .last()
                        .matches(call -> call.forces(Path.of(rename.path() + ".new")));
                assertForcedNext(i);
            }
        }
    }

    @Test
    void theTasksThreadTouchesNoFileOfTheJournal() {
        assertThat(ofThread(CALLS.get(first("mkdir", "started")), between("started", "closing")))
                .noneMatch(call -> call.path().startsWith(journal));
    }

    /** Its thread forces the directory before it forces anything outside it. */
    private static void assertForcedNext(int made) {
        Call call = CALLS.get(made);
        assertThat(ofThread(call, CALLS.subList(made, CALLS.size())))
                .as("after %s", call)
                .filteredOn(
                        later -> later.name().endsWith("sync") && !later.path().equals(call.path()))
                .first()
                .matches(later -> later.forces(call.path().getParent()));
    }

    private static List<Call> ofThread(Call call, List<Call> calls) {
        return calls.stream()
                .filter(each -> each.thread().equals(call.thread()))
                .toList();
    }
}
