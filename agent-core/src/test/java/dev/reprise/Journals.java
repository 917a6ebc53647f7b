package dev.reprise;

import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.graph.Fields;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Writes a journal in a process of its own. */
final class Journals {
    private Journals() {}

    /** Empties the ring and does nothing else, since the rest of a poll needs the heap. */
    static Runnable drainOf(Agent agent) {
        Journal journal = find(agent, 3).orElseThrow();
        return () -> {
            for (int idle = 0; idle < 2; ) {
                idle = journal.drain() == 0 ? idle + 1 : 0;
            }
        };
    }

    /** By reflection, so that the agent needs no accessor for one test. */
    private static Optional<Journal> find(Object object, int depth) {
        if (object instanceof Journal journal) {
            return Optional.of(journal);
        }
        return Fields.declaredBy(object.getClass()).stream()
                .filter(field -> depth > 0 && field.getType().getName().startsWith("dev.reprise.internal"))
                .filter(Field::trySetAccessible)
                .flatMap(field -> Stream.ofNullable(Fields.get(field, object)))
                .flatMap(held -> find(held, depth - 1).stream())
                .findFirst();
    }

    /** Takes a directory and a number of jobs. Prints the loss, and the system properties that have appeared or changed. */
    public static void main(String[] arguments) {
        Properties before = (Properties) System.getProperties().clone();
        Stage stage = new Stage(2);
        Task<Adder> task = Adder.task(stage).build();
        Agent agent = Stage.assemble(stage.builder(task).journal(Path.of(arguments[0])));
        for (int job = 0; job < Integer.parseInt(arguments[1]); job++) {
            agent.run(task);
        }
        agent.close();
        System.out.println("lost " + agent.health().journalLoss());
        for (String key : new TreeSet<>(System.getProperties().stringPropertyNames())) {
            if (!System.getProperty(key).equals(before.getProperty(key))) {
                System.out.println("property " + key);
            }
        }
    }
}
