package dev.reprise.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Times the cases of one {@link Ratio} in one JVM. They take turns, an iteration each, so that a busy neighbour or a change
 * of clock speed sways them alike.
 */
@State(Scope.Thread)
public class RatioBenchmark {
    /** The {@link Cases}, with spaces between. */
    @Param("bare:400")
    public String chosen = "";

    private final Scene scene = new Scene();
    private final List<Runnable> cases = new ArrayList<>();
    private Runnable work = () -> {};
    private int turn;

    @Setup
    public void setUp() {
        Stream.of(chosen.split(" ")).map(name -> Cases.named(name, scene)).forEach(cases::add);
    }

    @Setup(Level.Iteration)
    public void nextCase() {
        work = cases.get(turn++ % cases.size());
    }

    @Benchmark
    public double run() {
        work.run();
        return scene.sink;
    }

    @TearDown
    public void tearDown() {
        scene.close();
    }
}
