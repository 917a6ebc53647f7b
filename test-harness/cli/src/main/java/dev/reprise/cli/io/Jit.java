package dev.reprise.cli.io;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;

/** Tunes this JVM's compiler from inside, since a jar cannot carry flags. */
public final class Jit {
    private Jit() {}

    /**
     * Turns HotSpot's optimising compiler off. On rewritten classes it works for seconds, which a short run never wins back;
     * and it keeps a core busy meanwhile, so that a move to that core takes milliseconds.
     */
    public static void quickCompilerOnly() {
        try {
            Path directive = Files.writeString(
                    Files.createTempFile("reprise", ".json"), "[{match: \"*.*\", c2: {Exclude: true}}]");
            try {
                ManagementFactory.getPlatformMBeanServer()
                        .invoke(
                                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                                "compilerDirectivesAdd",
                                new Object[] {new String[] {directive.toString()}},
                                new String[] {String[].class.getName()});
            } finally {
                Files.delete(directive);
            }

        } catch (IOException | JMException | RuntimeException e) {
            // This JVM does not allow it, which costs only time.
        }
    }
}
