package dev.reprise.internal.replay;

import dev.reprise.Protection;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.reading.JournalVisitor;
import dev.reprise.internal.recovery.Outcome;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One job in full, in lines: its inputs, its state, and what each replica made of them. */
final class Inspection {
    private Inspection() {}

    static List<String> of(
            int run,
            RunHeader header,
            int task,
            JobRecord job,
            List<String> state,
            List<JournalVisitor.RunImage> images) {
        TaskHeader recorded = header.tasks().get(task);
        List<String> lines = new ArrayList<>();
        lines.add("Run " + run + ", task " + recorded.name() + ", job " + job.job + " at "
                + Durations.format((double) job.timeNanos) + ": " + Names.of(job.verdict) + " after "
                + Durations.format((double) job.latencyNanos));
        section(
                lines,
                "Inputs",
                job.inputsMissing
                        ? List.of("  not recorded: sense never returned")
                        : lines(recorded.inputs(), job.inputs));
        section(
                lines,
                "State before it, by replay",
                state.isEmpty() ? List.of("  not known: records before it are missing") : state);
        for (JournalVisitor.RunImage image : images) {
            String how = Outcome.completed(image.outcome())
                    ? "completed"
                    : Names.of(Outcome.kind(image.outcome())) + " at step " + Outcome.step(image.outcome());
            long[] other = images.get(images.indexOf(image) == 0 ? images.size() - 1 : 0)
                    .image();
            List<String> shown = IntStream.range(1, other.length)
                    .filter(i ->
                            i >= recorded.firstOutput() || (image.image()[i] != other[i] && !isOutput(recorded, i)))
                    .mapToObj(i -> line(recorded.signals().get(i), image.image()[i]))
                    .toList();
            section(
                    lines,
                    "Replica " + (image.replica() + 1) + " on core " + header.cores()[image.core()] + ", " + how
                            + " (outputs, and state that differs)",
                    shown);
        }
        String agreed = recorded.rules().protection() == Protection.NONE
                ? "Outputs, from one run"
                : "Outputs, on which replica 1 (core " + header.cores()[job.firstCore] + ") and replica 2 (core "
                        + header.cores()[job.secondCore] + ") agreed";
        section(
                lines,
                job.kept
                        ? (images.isEmpty() ? agreed : "Outputs delivered")
                        : "Last verified outputs, given to the fail-safe",
                lines(recorded.outputs(), job.outputs));
        return lines;
    }

    static List<String> lines(List<Signal> signals, long[] words) {
        return IntStream.range(0, signals.size())
                .filter(i -> signals.get(i).kind() != Kind.SHAPE)
                .mapToObj(i -> line(signals.get(i), words[i]))
                .toList();
    }

    private static boolean isOutput(TaskHeader task, int signal) {
        return task.outputs().stream()
                .anyMatch(output ->
                        output.name().equals(task.signals().get(signal).name()));
    }

    private static String line(Signal signal, long word) {
        return ("  " + signal.name() + " = " + signal.format(word) + ' ' + signal.unit()).stripTrailing();
    }

    private static void section(List<String> lines, String title, List<String> body) {
        lines.add(title + ':');
        lines.addAll(body);
    }
}
