package dev.reprise.internal.replay;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.formatone.FixedLayout;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.migration.PlainInputs;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows a journal of format 1, whose images have a fixed layout. Its signals are matched with today's by their keys. */
final class FixedRerun implements Rerun {
    private final TaskHeader recorded;
    private final FixedLaw today;
    private final Tolerance tolerance;
    private final ReplayFindings findings;
    private final PlainSignals plain;
    private final JobInputs job;
    /** Today's initial value of each signal, by key, where the journal has another or none and the run has not changed it. */
    private final Map<Long, Long> kept = new HashMap<>();

    private final boolean sameStart;

    FixedRerun(TaskHeader recorded, FixedLaw today, boolean sameCode, Tolerance tolerance, ReplayFindings findings) {
        this.tolerance = tolerance;
        this.recorded = recorded;
        this.today = today;
        this.findings = findings;
        today.renew();
        plain = new PlainSignals(recorded, today.inputs, today.outputs, today.law(), findings);
        job = new JobInputs(today.inputs.words());
        sameStart = compareInitialImages(sameCode);
    }

    @Override
    public boolean sameStart() {
        return sameStart;
    }

    @Override
    public boolean wantsSnapshot() {
        return !sameStart;
    }

    @Override
    public void renew() {
        today.renew();
    }

    @Override
    public @Nullable String run(JobRecord record) {
        String lacking = plain.fill(job, record);
        return lacking == null ? today.run(job) : lacking;
    }

    @Override
    public long checksum() {
        return today.layout().checksum(today.image());
    }

    @Override
    public @Nullable Mismatch compareOutputs(JobRecord record) {
        return plain.compareOutputs(record, today.image(), today.layout().firstOutput(), tolerance);
    }

    @Override
    public List<Part> outputs() {
        return plain.outputsIn(today.image(), today.layout().firstOutput());
    }

    @Override
    public Taken take(long[] image, List<Object> values) {
        List<Signal> signals = today.layout().signals();
        int[] places = PlainInputs.placesIn(recorded.signals(), signals);
        long[] wanted = new long[signals.size()];
        String lacking = null;
        for (int i = 0; i < wanted.length; i++) {
            Signal signal = signals.get(i);
            if (places[i] < 0) {
                // A field that is new today has no recorded value, so it goes on from the one that it has.
                wanted[i] = sameStart ? 0 : today.image()[i];
                continue;
            }
            Signal older = recorded.signals().get(places[i]);
            long word = image[places[i]];
            if (word != recorded.initialImage()[places[i]]) {
                kept.remove(signal.key());
            }
            wanted[i] = kept.getOrDefault(signal.key(), signal.wordFor(older, word));
            if (signal.lacks(older, word) && !kept.containsKey(signal.key())) {
                lacking = "today's code has no constant " + older.format(word) + " for `" + signal.name() + '`';
            }
        }
        wanted[0] = today.image()[0];
        int at = differenceInState(wanted);
        Mismatch mismatch = at <= 0
                ? null
                : Rerun.mismatch(
                        new Part(signals.get(at), wanted[at], null, at),
                        state(signals.size()).get(at));
        return new Taken(
                mismatch,
                lacking != null || today.load(wanted, values)
                        ? lacking
                        : "it holds a class or a value that cannot be made");
    }

    @Override
    public List<Part> state() {
        return state(today.layout().firstOutput());
    }

    private List<Part> state(int words) {
        return Part.ofEach(today.layout().signals().subList(0, words), today.image());
    }

    private boolean compareInitialImages(boolean sameCode) {
        List<Signal> signals = today.layout().signals();
        int[] places = PlainInputs.placesIn(recorded.signals(), signals);
        boolean reordered = false;
        for (int i = 1; i < signals.size(); i++) {
            Signal signal = signals.get(i);
            long was = places[i] < 0
                    ? 0
                    : signal.wordFor(recorded.signals().get(places[i]), recorded.initialImage()[places[i]]);
            reordered |=
                    places[i] >= 0 && !signal.keepsOrdinalsOf(recorded.signals().get(places[i]));
            if (today.image()[i] != was) {
                kept.put(signal.key(), today.image()[i]);
                findings.noteStart(
                        recorded.name(),
                        signal.name(),
                        signal.format(today.image()[i]),
                        places[i] < 0 ? null : signal.format(was));
            }
        }
        int[] stillThere = PlainInputs.placesIn(signals, recorded.signals());
        return kept.isEmpty()
                && !reordered
                && (sameCode || IntStream.range(1, stillThere.length).allMatch(i -> stillThere[i] >= 0));
    }

    /** The first signal that differs from today's image; an output only if nothing else does, since outputs follow from state. */
    private int differenceInState(long[] wanted) {
        FixedLayout layout = today.layout();
        List<String> outputs =
                today.outputs.signals().stream().map(Signal::name).toList();
        long[] near = wanted.clone();
        for (int i = 0; i < near.length && !tolerance.isNone(); i++) {
            Signal signal = layout.signals().get(i);
            if (tolerance.accepts(new Part(signal, wanted[i], null, i), new Part(signal, today.image()[i], null, i))) {
                near[i] = today.image()[i];
            }
        }
        return IntStream.range(0, layout.firstOutput())
                .filter(i -> near[i] != today.image()[i]
                        && !outputs.contains(layout.signals().get(i).name()))
                .findFirst()
                .orElse(layout.difference(near, today.image()));
    }
}
