package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.internal.state.replica.JobInputs;
import java.lang.invoke.VarHandle;
import org.openjdk.jmh.annotations.CompilerControl;

/**
 * A law whose result depends on nothing but the job's number. It has no loop, since C2 merges only straight-line code; and
 * its square roots keep the divider busy, so the processor cannot overlap two runs either.
 */
@CompilerControl(CompilerControl.Mode.INLINE)
final class Stateless implements ControlLaw {
    @Output
    double result;

    @Override
    public void step(Tick tick) {
        double x = (double) tick.job();
        result = sixtyFour(x) + sixtyFour(x + 64) + sixtyFour(x + 128) + sixtyFour(x + 192);
    }

    /** The control: two runs and nothing between them. C2 computes one, and compares it with itself. */
    static Runnable twice(Scene scene) {
        Stateless first = new Stateless();
        Stateless second = new Stateless();
        JobInputs tick = new JobInputs(0);
        return () -> {
            tick.number++;
            first.step(tick);
            second.step(tick);
            scene.sink = first.result - second.result;
        };
    }

    static Runnable twiceWithAFence(Scene scene) {
        Stateless first = new Stateless();
        Stateless second = new Stateless();
        JobInputs tick = new JobInputs(0);
        return () -> {
            tick.number++;
            first.step(tick);
            VarHandle.acquireFence();
            second.step(tick);
            scene.sink = first.result - second.result;
        };
    }

    private static double sixtyFour(double x) {
        return sixteen(x) + sixteen(x + 16) + sixteen(x + 32) + sixteen(x + 48);
    }

    private static double sixteen(double x) {
        return four(x) + four(x + 4) + four(x + 8) + four(x + 12);
    }

    private static double four(double x) {
        return Math.sqrt(x) + Math.sqrt(x + 1) + Math.sqrt(x + 2) + Math.sqrt(x + 3);
    }
}
