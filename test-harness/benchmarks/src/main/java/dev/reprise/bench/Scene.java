package dev.reprise.bench;

import dev.reprise.Health;
import dev.reprise.RecoveryAgent;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** What the cases of one measurement share: a place for results that the JIT must not drop, and what to clean up after. */
final class Scene implements AutoCloseable {
    double sink;

    private final List<RecoveryAgent> agents = new ArrayList<>();
    private final Deque<Runnable> cleanUp = new ArrayDeque<>();

    /** Starts an agent that is closed with the scene. */
    RecoveryAgent start(RecoveryAgent.Builder builder) {
        RecoveryAgent agent = builder.start();
        agents.add(agent);
        cleanUp.push(() -> {
            agent.close();
            // Dropping a record is cheaper than storing it, so a figure with much loss would flatter.
            Health health = agent.health();
            if (health.journalLoss() > health.tasks().get(0).delivered() / 5) {
                throw new IllegalStateException(
                        "the journal lost " + health.journalLoss() + " records; use a quieter machine");
            }
        });
        return agent;
    }

    /** Closes this with the scene. */
    TwoThreads own(TwoThreads pair) {
        cleanUp.push(pair::close);
        return pair;
    }

    void closeWith(Runnable closing) {
        cleanUp.push(closing);
    }

    long journalLoss() {
        return agents.stream().mapToLong(agent -> agent.health().journalLoss()).sum();
    }

    /** A directory that is deleted with the scene. */
    Path scratch() {
        try {
            Path directory = Files.createTempDirectory("reprise-bench");
            cleanUp.add(() -> delete(directory));
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        cleanUp.forEach(Runnable::run);
    }

    private static void delete(Path directory) {
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
