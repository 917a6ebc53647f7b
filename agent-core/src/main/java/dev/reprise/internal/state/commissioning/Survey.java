package dev.reprise.internal.state.commissioning;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.Cursors;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedFields;
import dev.reprise.internal.state.graph.Sharing;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.KnownNames;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs two instances of a law side by side, to meet its classes and find what its instances share. Replay runs the same jobs first, and so
 * comes to the same {@link Catalog}.
 */
public final class Survey {
    /** The jobs that were tried, and which gave valid outputs. After one that did not, the law starts again as new. */
    final List<JobInputs> jobs = new ArrayList<>();

    final BitSet sound = new BitSet();
    /** Its constructors see the time 0. */
    final Supplier<? extends ControlLaw> factory;

    final Sharing sharing;
    final Cursors cursors = new Cursors();
    /** The last thing that the law threw. */
    @Nullable
    Throwable thrown;

    /** The path of the last output that was not finite, or was an array of another length. */
    @Nullable
    String malformed;

    private final Mapping mapping;
    private final Consumer<Graph> inspector;
    private Replica law;
    private Replica twin;
    private SizeHint room = SizeHint.SMALL;
    private int jobsThatTaught;

    /**
     * @param inspector is shown each state, whether or not it could be read, and may throw
     * @throws CommissioningException if the factory or the signals will not do
     */
    public Survey(
            Supplier<? extends ControlLaw> plainFactory,
            FieldRoles roles,
            Dictionary dictionary,
            Consumer<Graph> inspector) {
        this(plainFactory, roles, dictionary, inspector, new LawClock());
    }

    public Survey(
            Supplier<? extends ControlLaw> plainFactory,
            FieldRoles roles,
            Dictionary dictionary,
            Consumer<Graph> inspector,
            LawClock clock) {
        factory = clock.around(plainFactory);
        this.inspector = inspector;
        ControlLaw first = factory.get();
        Layout layout = new Layout(new Catalog(first.getClass(), roles, dictionary), first);
        int steps = first.steps();
        if (steps < 1 || steps > RunEnd.MOST_STEPS) {
            throw new CommissioningException(
                    "steps() must lie between 1 and " + RunEnd.MOST_STEPS + ", but is " + steps);
        }
        mapping = new Mapping(layout, layout, steps, KnownNames.NONE, clock);
        sharing = new Sharing(layout);
        law = new Replica(mapping, first, -1);
        twin = new Replica(mapping, another(first), -1);
        observe(true);
    }

    /** With no tables and no limit yet. */
    public Mapping mapping() {
        return mapping;
    }

    public SharedFields shared() {
        return sharing.shared;
    }

    /** The objects that each instance is given. */
    public List<SharedField> given() {
        return sharing.given();
    }

    /** Runs a job, and returns whether it gave valid outputs. */
    public boolean run(JobInputs job) {
        int known = knowledge();
        long outcome = law.run(job);
        boolean valid = isFinished(outcome) && isFinished(twin.run(job));
        if (valid) {
            observe(false);
            CharSequence found = outcome == RunEnd.COMPLETED
                    ? new ObjectOutputs(mapping.layout()).firstMalformed(law.image())
                    : null;
            malformed = found == null ? malformed : found.toString();
            valid = outcome == RunEnd.COMPLETED && found == null;
        }
        sound.set(jobs.size(), valid);
        jobs.add(job);
        if (!valid) {
            thrown = RunEnd.threw(outcome) ? law.thrown() : thrown;
            law = new Replica(mapping, factory.get(), -1);
            twin = new Replica(mapping, another(law.law()), -1);
        }
        jobsThatTaught = knowledge() > known ? jobs.size() : jobsThatTaught;
        return valid;
    }

    /** Looks once more at the static fields, now that the classes are known. */
    public void finish() {
        observe(true);
    }

    /** The first jobs, up to the last that met a new class or a new shared object. */
    List<JobInputs> jobsThatTaught() {
        return List.copyOf(jobs.subList(0, jobsThatTaught));
    }

    /** Enough for every state that was met. */
    SizeHint room() {
        return room;
    }

    /** An instance after the last job. */
    Graph last() {
        return law.graph();
    }

    private int knowledge() {
        return sharing.classes().size() + mapping.layout().catalog.shared.size();
    }

    private static boolean isFinished(long outcome) {
        return outcome == RunEnd.COMPLETED || RunEnd.kind(outcome) == RunEnd.Kind.UNMAPPED;
    }

    @SuppressWarnings("ReferenceEquality")
    private ControlLaw another(ControlLaw first) {
        ControlLaw second = factory.get();
        if (second == first) {
            throw new CommissioningException(
                    "its factory returned the same instance twice; make a new one on every call");
        }
        return second;
    }

    private void observe(boolean statics) {
        law.graph().capture();
        twin.graph().capture();
        if (!law.graph().isOverLimit() && !twin.graph().isOverLimit()) {
            sharing.observe(law.graph(), twin.graph(), statics);
        }
        inspector.accept(law.graph());
        cursors.observe(law.graph());
        room = room.toFit(law.graph().current());
    }
}
