package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.SharedData;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Replica;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * What commissioning found out about a law. Agents that run one after another, as a campaign's trials do, may share it.
 *
 * @param factory makes the replicas
 * @param lawClass the name of their class
 * @param codeHash a hash of that class's bytecode
 * @param facts what was learned of its state
 * @param runNanos how long one run took
 * @param knownAnswerNanos how long the known answers of one guard took
 * @param shareLeft for each step, the share of a run's time from there to the end
 * @param screening for a task whose guard may ever screen a core
 */
public record CommissionedLaw(
        Supplier<? extends ControlLaw> factory,
        Mapping mapping,
        KnownAnswers knownAnswers,
        SharedData shared,
        String lawClass,
        long codeHash,
        StateFacts facts,
        long runNanos,
        long knownAnswerNanos,
        float[] shareLeft,
        ScreeningPlan screening) {

    /** The initial state in a process whose time began at some date, which a constructor may read. No job may be running. */
    public Image initialOn(long epochMillis) {
        LawClock clock = mapping.clock();
        if (!clock.wasRead()) {
            return facts.initial();
        }
        long epoch = clock.epochMillis;
        clock.epochMillis = epochMillis;
        try {
            Graph graph = new Replica(mapping, factory.get(), -1).graph();
            graph.capture();
            return graph.image();
        } finally {
            clock.epochMillis = epoch;
        }
    }

    public CommissionedLaw with(ScreeningPlan plan) {
        return new CommissionedLaw(
                factory,
                mapping,
                knownAnswers,
                shared,
                lawClass,
                codeHash,
                facts,
                runNanos,
                knownAnswerNanos,
                shareLeft,
                plan);
    }

    /** A hash of the bytecode of a class and of its superclasses, or 0 where that cannot be read. */
    public static long codeHash(Class<?> type) {
        CRC32C crc = new CRC32C();
        for (Class<?> each = type; each != null && each.getClassLoader() != null; each = each.getSuperclass()) {
            try (InputStream code =
                    each.getResourceAsStream('/' + each.getName().replace('.', '/') + ".class")) {
                if (code == null) {
                    return 0;
                }
                crc.update(code.readAllBytes());
            } catch (IOException e) {
                return 0;
            }
        }
        return crc.getValue();
    }
}
