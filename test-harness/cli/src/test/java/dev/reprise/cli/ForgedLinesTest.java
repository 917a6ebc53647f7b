package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A task's name and an exception's message are the user's text, and may hold anything. */
class ForgedLinesTest {
    private static final String FORGERY = "a\nforged\u001b[2J";

    @TempDir
    Path directory;

    static final class Plain implements ControlLaw {
        @Output
        long count;

        @Override
        public void step(Tick tick) {
            count++;
        }
    }

    @Test
    void theyStayOnOneLineForListenersAndInTheTerminal() {
        Path journal = directory.resolve("journal");
        List<String> heard = new CopyOnWriteArrayList<>();
        Task<Plain> task = Task.of(FORGERY, Plain::new)
                .period(Duration.ofSeconds(1))
                .sense(law -> {
                    throw new IllegalStateException(FORGERY);
                })
                .build();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .platform(Platform.unpinned())
                .task(task)
                .journal(journal)
                .onIncident(incident -> heard.add(incident.toString()))
                .start()) {
            agent.run(task);
        }
        assertThat(List.of(
                        String.join("", heard),
                        Run.of("report", journal, "--out", directory.resolve("report.html"))
                                .out(),
                        Run.of("replay", journal, "--job", 0).out(),
                        Run.refusal("replay", directory.resolve(FORGERY))))
                .allSatisfy(text ->
                        assertThat(text).contains("a\\nforged\\u001b[2J").doesNotContain("\nforged", "\u001b"));
    }
}
