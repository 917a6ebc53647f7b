package dev.reprise.internal.replay;

import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.law.Mapping;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Follows one task of one run with today's law. */
final class TaskReplay {
    private enum Footing {
        /** The state is not known until the next snapshot. */
        LOST,
        /** Records are missing, but perhaps none of this task's. The next checksum tells. */
        UNSURE,
        SOUND,
        DIVERGED
    }

    private final int run;
    private final TaskHeader recorded;
    private final TodaysLaw today;
    private final Findings findings;
    private final Job job;
    private final int[] inputPlaces;
    private final int[] outputPlaces;

    /** Today's initial value of each signal, by key, where the journal has another or none and the run has not changed it. */
    private final Map<Long, Long> kept = new HashMap<>();

    /** Checksums can be compared only if a new instance is in the state that was recorded. */
    private final boolean sameStart;

    private Footing footing = Footing.LOST;

    /** The place in the findings of a divergence of state that the next snapshot can put a name to. */
    private int unnamed = -1;

    TaskReplay(int run, TaskHeader recorded, TodaysLaw today, Findings findings) {
        this.run = run;
        this.recorded = recorded;
        this.today = today;
        this.findings = findings;
        today.renew();
        Mapping mapping = today.mapping();
        job = new Job(mapping.inputs().words());
        mapping.inputs().read(today.law(), job.inputs, 0);
        inputPlaces = TodaysLaw.placesIn(recorded.inputs(), mapping.inputs().signals());
        outputPlaces = TodaysLaw.placesIn(mapping.outputs().signals(), recorded.outputs());
        boolean sameCode = Commission.codeHash(today.law().getClass()) == recorded.codeHash();
        sameStart = compareInitialImages(sameCode);
        if (!sameCode) {
            findings.note("The code of " + recorded.lawClass()
                    + " differs from the recorded one, or was compiled with other options.");
        }
    }

    private boolean compareInitialImages(boolean sameCode) {
        List<Signal> signals = today.mapping().layout().signals();
        int[] places = TodaysLaw.placesIn(recorded.signals(), signals);
        boolean reordered = false;
        for (int i = 1; i < signals.size(); i++) {
            long was = places[i] < 0
                    ? 0
                    : signals.get(i).wordFor(recorded.signals().get(places[i]), recorded.initialImage()[places[i]]);
            reordered |= places[i] >= 0
                    && !signals.get(i).keepsOrdinalsOf(recorded.signals().get(places[i]));
            if (today.image()[i] != was) {
                Signal signal = signals.get(i);
                kept.put(signal.key(), today.image()[i]);
                findings.note("Task " + recorded.name() + ": `" + signal.name() + "` starts as "
                        + signal.format(today.image()[i]) + " today"
                        + (places[i] < 0 ? ", and is new." : ", and started as " + signal.format(was) + '.'));
            }
        }
        int[] stillThere = TodaysLaw.placesIn(signals, recorded.signals());
        return kept.isEmpty()
                && !reordered
                && (sameCode || IntStream.range(1, stillThere.length).allMatch(i -> stillThere[i] >= 0));
    }

    void loss() {
        boolean checkable = sameStart && (footing == Footing.SOUND || footing == Footing.UNSURE);
        footing = checkable ? Footing.UNSURE : Footing.LOST;
        unnamed = -1;
    }

    void reset() {
        today.renew();
        footing = Footing.SOUND;
        unnamed = -1;
    }

    void snapshot(long[] image, List<Object> values) {
        if (footing == Footing.SOUND && sameStart) {
            return;
        }
        List<Signal> signals = today.mapping().layout().signals();
        int[] places = TodaysLaw.placesIn(recorded.signals(), signals);
        long[] wanted = new long[signals.size()];
        for (int i = 0; i < wanted.length; i++) {
            if (places[i] >= 0 && image[places[i]] != recorded.initialImage()[places[i]]) {
                kept.remove(signals.get(i).key());
            }
            // A field that is new today has no recorded value, so it goes on from the one that it has.
            long unrecorded = sameStart ? 0 : today.image()[i];
            wanted[i] = places[i] < 0
                    ? unrecorded
                    : kept.getOrDefault(
                            signals.get(i).key(),
                            signals.get(i).wordFor(recorded.signals().get(places[i]), image[places[i]]));
        }
        wanted[0] = today.image()[0];
        int signal = differenceInState(wanted);
        if (unnamed >= 0 && signal > 0) {
            Findings.Difference old = findings.first.get(unnamed);
            String detail =
                    "; by the next snapshot, " + compare(signals.get(signal), wanted[signal], today.image()[signal]);
            findings.first.set(
                    unnamed,
                    new Findings.Difference(
                            run, old.task(), old.job(), signals.get(signal).name(), old.description() + detail));
        }
        unnamed = -1;
        footing = today.load(wanted, values) ? Footing.SOUND : Footing.LOST;
        if (footing == Footing.LOST) {
            findings.note("Task " + recorded.name()
                    + ": today's law cannot take the state of a snapshot, so the jobs after it are skipped.");
            today.renew();
        }
    }

    /** The first signal that differs from today's image; an output only if nothing else does, since outputs follow from state. */
    private int differenceInState(long[] wanted) {
        Layout layout = today.mapping().layout();
        List<String> outputs =
                today.mapping().outputs().signals().stream().map(Signal::name).toList();
        return IntStream.range(0, layout.firstOutput())
                .filter(i -> wanted[i] != today.image()[i]
                        && !outputs.contains(layout.signals().get(i).name()))
                .findFirst()
                .orElse(layout.difference(wanted, today.image()));
    }

    void job(JobRecord record) {
        if (!record.kept) {
            findings.jobs++;
            return;
        }
        for (int i = 0; i < inputPlaces.length; i++) {
            int place = inputPlaces[i];
            if (place >= 0) {
                job.inputs[i] = today.mapping()
                        .inputs()
                        .signals()
                        .get(i)
                        .wordFor(recorded.inputs().get(place), record.inputs[place]);
            }
        }
        job.number = record.job;
        job.timeNanos = record.timeNanos;
        job.elapsedNanos = record.elapsedNanos;
        // Also while the state is lost: the recorded inputs lead it to the shapes that the next snapshot has.
        String failure = today.run(job);
        boolean sameState =
                failure == null && (!sameStart || today.mapping().layout().checksum(today.image()) == record.checksum);
        if (footing == Footing.UNSURE) {
            footing = sameState ? Footing.SOUND : Footing.LOST;
        }
        if (footing == Footing.LOST) {
            findings.skippedJobs++;
            return;
        }
        findings.jobs++;
        if (failure != null) {
            diverge(record, "", failure);
            findings.outputDivergences++;
            footing = Footing.LOST;
        } else if (sameOutputs(record) && !sameState && footing == Footing.SOUND) {
            unnamed = diverge(record, "", "its outputs are right, but the state that it left is not");
            findings.stateDivergences++;
        }
    }

    /** The state that the next job starts from, in lines; empty if that is not known. */
    List<String> state() {
        Layout layout = today.mapping().layout();
        return footing == Footing.LOST
                ? List.of()
                : Inspection.lines(layout.signals().subList(0, layout.firstOutput()), today.image());
    }

    private boolean sameOutputs(JobRecord record) {
        Layout layout = today.mapping().layout();
        for (int i = 0; i < outputPlaces.length; i++) {
            if (outputPlaces[i] < 0) {
                continue;
            }
            int word = layout.firstOutput() + outputPlaces[i];
            Signal signal = layout.signals().get(word);
            long was = signal.wordFor(recorded.signals().get(recorded.firstOutput() + i), record.outputs[i]);
            if (today.image()[word] != was) {
                footing = Footing.DIVERGED;
                if (findings.outputDivergences++ < 100) {
                    diverge(record, signal.name(), compare(signal, was, today.image()[word]));
                }
                return false;
            }
        }
        return true;
    }

    private int diverge(JobRecord record, String signal, String description) {
        footing = Footing.DIVERGED;
        return findings.add(new Findings.Difference(run, recorded.name(), record.job, signal, description));
    }

    private static String compare(Signal signal, long was, long is) {
        String by = signal.kind().bits() > 1
                ? String.format(
                        Locale.ROOT,
                        " (%+.3g)",
                        signal.kind().number(is) - signal.kind().number(was))
                : "";
        return '`' + signal.name() + "` was " + signal.format(was) + ", and replays as " + signal.format(is) + by;
    }
}
