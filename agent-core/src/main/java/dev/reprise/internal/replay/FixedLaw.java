package dev.reprise.internal.replay;

import dev.reprise.ControlLaw;
import dev.reprise.internal.replay.formatone.FixedGraph;
import dev.reprise.internal.replay.formatone.FixedLayout;
import dev.reprise.internal.replay.formatone.FixedSurvey;
import dev.reprise.internal.state.commissioning.InputGenerator;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An instance of today's law in a fixed layout. That is found as format 1's writer found it: by running the law on random inputs. */
final class FixedLaw {
    private static final int JOBS = 256;

    final SignalFields inputs;
    final SignalFields outputs;
    private final Supplier<? extends ControlLaw> factory;
    private final FixedSurvey survey = new FixedSurvey();
    private FixedLayout layout;
    private ControlLaw law;
    private FixedGraph graph;

    FixedLaw(Supplier<? extends ControlLaw> factory, long periodNanos) {
        this.factory = factory;
        law = factory.get();
        inputs = SignalFields.inputsOf(law);
        outputs = SignalFields.outputsOf(law);
        ControlLaw twin = factory.get();
        survey.observe(law, twin);
        ControlLaw port = factory.get();
        ObjIntConsumer<Object> generator = InputGenerator.random(inputs, 1);
        JobInputs job = new JobInputs(inputs.words());
        job.elapsedNanos = periodNanos;
        for (job.number = 0; job.number < JOBS; job.number++) {
            generator.accept(port, (int) job.number);
            inputs.read(port, job.inputs, 0);
            job.timeNanos = job.number * periodNanos;
            if (!explore(twin, job)) {
                law = factory.get();
                twin = factory.get();
            }
        }
        layout = survey.layout(outputs);
        graph = new FixedGraph(layout, law);
    }

    FixedLayout layout() {
        return layout;
    }

    ControlLaw law() {
        return law;
    }

    long[] image() {
        return graph.words();
    }

    /** Starts again from a new instance. */
    void renew() {
        law = factory.get();
        graph = new FixedGraph(layout, law);
        capture();
    }

    /** Runs a job. Returns why it failed, or null. */
    @Nullable
    String run(JobInputs job) {
        inputs.write(law, job.inputs, 0);
        for (job.step = 0; job.step < law.steps(); job.step++) {
            String failure = step(law, job);
            if (failure != null) {
                return failure;
            }
        }
        capture();
        return null;
    }

    boolean load(long[] image, List<Object> values) {
        try {
            return graph.load(image, values.toArray());
        } catch (RuntimeException e) {
            return false;
        }
    }

    private boolean explore(ControlLaw twin, JobInputs job) {
        inputs.write(law, job.inputs, 0);
        inputs.write(twin, job.inputs, 0);
        for (job.step = 0; job.step < law.steps(); job.step++) {
            if (step(law, job) != null || step(twin, job) != null) {
                return false;
            }
            survey.observe(law, twin);
        }
        long[] words = new long[outputs.words()];
        outputs.read(law, words, 0);
        return outputs.firstInvalid(words, 0) < 0;
    }

    private static @Nullable String step(ControlLaw instance, JobInputs job) {
        try {
            instance.step(job);
            return instance.accept(job) ? null : "today's law fails its acceptance test at step " + job.step;
        } catch (Throwable e) {
            return "today's law throws " + e;
        }
    }

    /** The recorded run may have had samples that reached shapes which random inputs do not. Those are added as met. */
    private void capture() {
        if (!graph.capture()) {
            survey.observe(law, factory.get());
            layout = survey.layout(outputs);
            graph = new FixedGraph(layout, law);
            graph.capture();
        }
    }
}
