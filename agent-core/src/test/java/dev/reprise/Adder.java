package dev.reprise;

/** Adds its input up, once in each step. A fault adds 1,000 too, which an acceptance test may notice some steps later. */
final class Adder implements ControlLaw {
    static final RuntimeException BUG = new IllegalStateException("negative");

    @Input(min = -10, max = 10)
    double input;

    @Output
    double sum;

    private final transient Stage stage;
    private final int steps;
    private final int noticedAfter;
    private int spoiledAt = -1;

    Adder() {
        this(new Stage(1), 1, -1);
    }

    Adder(Stage stage, int steps, int noticedAfter) {
        this.stage = stage;
        this.steps = steps;
        this.noticedAfter = noticedAfter;
    }

    /** On one core and guarded only after an error, so that a test can tell which run a fault strikes. */
    static Task.Builder<Adder> task(Stage stage) {
        return task(stage, 1, -1);
    }

    static Task.Builder<Adder> task(Stage stage, int steps, int noticedAfter) {
        return Task.of("adder", () -> new Adder(stage, steps, noticedAfter))
                .period(Stage.PERIOD)
                .placement(Placement.SAME_CORE)
                .guard(Guard.ON_ERROR)
                .sense(law -> law.input = 1);
    }

    @Override
    public int steps() {
        return steps;
    }

    @Override
    public void step(Tick tick) {
        if (stage.step()) {
            sum += 1_000;
            spoiledAt = spoiledAt < 0 ? tick.step() : spoiledAt;
        }
        if (input < -9) {
            throw BUG;
        }
        sum += input;
    }

    @Override
    public boolean accept(Tick tick) {
        return noticedAfter < 0 || spoiledAt < 0 || tick.step() < spoiledAt + noticedAfter;
    }
}
