package dev.reprise.bench;

import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times one of the {@link Cases}, each in a JVM of its own. */
@State(Scope.Thread)
public class CaseBenchmark {
    /** A case's name, a colon, and its size. */
    @Param("bare:400")
    public String chosen = "";

    private Cases cases = new Cases(0);
    private Runnable work = () -> {};

    @Setup
    public void setUp() throws IOException {
        cases = new Cases(Integer.parseInt(chosen.substring(chosen.indexOf(':') + 1)));
        work = cases.named(chosen.substring(0, chosen.indexOf(':')));
    }

    @Benchmark
    public double run() {
        work.run();
        return cases.sink();
    }

    @TearDown
    public void tearDown() {
        cases.close();
    }
}
