package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Statics as robot programs use them. None may cost the program its data or its outputs. */
class ProgramsStaticsTest {
    static final Dashboard DASHBOARD = new Dashboard();
    static final Count COUNT = new Count();
    static Gains active;
    static Statistics statistics = new Statistics();
    static DoubleConsumer telemetry;
    static DoubleUnaryOperator curve;
    static double gain = 2;
    static double target;

    private final Stage stage = new Stage(2);
    private final List<Double> outputs = new ArrayList<>();
    private double reading = 1;

    static final class Gains {
        private static Gains instance;

        double kP;

        Gains(double kP) {
            this.kP = kP;
        }

        static Gains instance() {
            if (instance == null) {
                instance = new Gains(2);
            }
            return instance;
        }
    }

    static final class Dashboard {
        volatile double kP = 2;
        volatile long beats;
    }

    static final class Count {
        int jobs;
    }

    static final class Statistics {
        final AtomicLong rare = new AtomicLong();
    }

    static final class Risky {
        static double kP = 2;

        static {
            if (Boolean.getBoolean("never")) {
                System.exit(1);
            }
        }
    }

    static final class Law implements ControlLaw {
        @Input(min = 0, max = 1e6)
        double x;

        @Output
        double y;

        Gains held;
        final ToDoubleFunction<Law> body;

        Law(ToDoubleFunction<Law> body) {
            this.body = body;
        }

        @Override
        public void step(Tick tick) {
            y = body.applyAsDouble(this);
        }
    }

    /** Each is a class of its own, so that a law reaches only its own statics. */
    abstract static class Body implements ToDoubleFunction<Law> {}

    @Test
    void anUndoNeverWritesAnObjectThatTheProgramHasPutInATunableField() {
        active = new Gains(2);
        Runnable job = start(() -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                law.held = active;
                return law.x == 13 ? Double.NaN : law.held.kP * law.x;
            }
        });
        active = new Gains(3);
        job.run();
        active.kP = 4;
        reading = 13;
        job.run();
        reading = 1;
        job.run();

        assertThat(active.kP).isEqualTo(4);
        assertThat(outputs).containsExactly(3.0, 4.0);
    }

    @Test
    void aLazySingletonIsTunable() {
        follows(() -> Gains.instance().kP = 3, () -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                return Gains.instance().kP * law.x;
            }
        });
    }

    @Test
    void aFieldThatTheLawDoesNotReadMayChangeAtAnyTime() {
        // Each constructor stands for the dashboard's own thread.
        follows(() -> DASHBOARD.kP = 3, () -> {
            DASHBOARD.beats++;
            return new Body() {
                @Override
                public double applyAsDouble(Law law) {
                    return DASHBOARD.kP * law.x;
                }
            };
        });
    }

    @Test
    void theProgramsOwnClassIsReadWhateverItsInitialiserCouldDo() {
        follows(() -> Risky.kP = 3, () -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                return Risky.kP * law.x;
            }
        });
    }

    @Test
    void aFunctionMayBeReplaced() {
        curve = x -> 2 * x;
        follows(() -> curve = x -> 3 * x, () -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                return curve.applyAsDouble(law.x);
            }
        });
    }

    @Test
    void aRareCountAndALogThatComesLateCostNoOutput() {
        telemetry = null;
        Runnable job = start(() -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                if (law.x == 13) {
                    statistics.rare.incrementAndGet();
                }
                if (telemetry != null) {
                    telemetry.accept(law.x);
                }
                return law.x;
            }
        });
        reading = 13;
        job.run();
        telemetry = new DoubleConsumer() {
            int lines;

            @Override
            public void accept(double value) {
                lines++;
            }
        };
        job.run();
        job.run();

        assertThat(outputs).containsExactly(13.0, 13.0, 13.0);
    }

    @Test
    void aResultThatRestsOnARareWriteOrOnACountInAnObjectIsRefused() {
        assertThatThrownBy(() -> start(() -> new Body() {
                    @Override
                    public double applyAsDouble(Law law) {
                        double y = gain * law.x;
                        if (law.x == 13) {
                            gain = 3;
                        }
                        return y;
                    }
                }))
                .hasMessageContaining("the step can change ProgramsStaticsTest.gain,");
        assertThatThrownBy(() -> start(() -> new Body() {
                    @Override
                    public double applyAsDouble(Law law) {
                        return ++COUNT.jobs > 400_000 ? 0 : law.x;
                    }
                }))
                .hasMessageContaining("the step can change ProgramsStaticsTest.COUNT.jobs,");
    }

    @Test
    void tasksThatPassAValueThroughAStaticAreRefused() {
        Task<Law> outer = task("outer", () -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                target = law.x;
                return law.x;
            }
        });
        Task<Law> inner = task("inner", () -> new Body() {
            @Override
            public double applyAsDouble(Law law) {
                return target;
            }
        });

        assertThatThrownBy(() -> stage.agent(inner, outer))
                .hasMessageContaining("task inner reads ProgramsStaticsTest.target, which task outer writes")
                .hasMessageContaining("inputFrom");
    }

    private void follows(Runnable tune, Supplier<Body> body) {
        Runnable job = start(body);
        job.run();
        tune.run();
        IntStream.range(0, 20).forEach(each -> job.run());

        assertThat(outputs).hasSize(21).startsWith(2.0).endsWith(3.0);
    }

    private Runnable start(Supplier<Body> body) {
        Task<Law> task = task("law", body);
        Agent agent = stage.agent(task);
        return () -> {
            stage.pauseUntil(stage.now + Stage.PERIOD.toNanos());
            agent.run(task);
        };
    }

    private Task<Law> task(String name, Supplier<Body> body) {
        return Task.of(name, () -> new Law(body.get()))
                .period(Stage.PERIOD)
                .sense(law -> law.x = reading)
                .actuate(law -> outputs.add(law.y))
                .build();
    }
}
