package dev.reprise.internal.replay;

import dev.reprise.Protection;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.state.image.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One job in full, in lines: its inputs, its state, and what each replica made of them. */
final class Inspection {
    private Inspection() {}

    static List<String> of(
            int run,
            RunHeader header,
            int task,
            JobRecord job,
            @Nullable List<Part> state,
            List<JournalVisitor.RunImage> images) {
        TaskHeader recorded = header.tasks().get(task);
        List<String> lines = new ArrayList<>();
        lines.add("Run " + run + ", task " + recorded.name() + ", job " + job.job + " at "
                + Durations.format((double) job.timeNanos) + ": " + Names.of(job.verdict) + " after "
                + Durations.format((double) job.latencyNanos));
        section(
                lines,
                "Inputs",
                job.inputsMissing ? List.of("  not recorded: sense never returned") : lines(recorded.inputsOf(job)));
        section(
                lines,
                "State before it, by replay",
                state == null ? List.of("  not known: records before it are missing") : lines(state));
        for (JournalVisitor.RunImage image : images) {

            long[] other = images.get(images.indexOf(image) == 0 ? images.size() - 1 : 0)
                    .image();
            Set<String> same =
                    recorded.stateIn(other).stream().map(Inspection::identity).collect(Collectors.toSet());
            List<String> shown = Stream.concat(
                            recorded.stateIn(image.image()).stream()
                                    .filter(part -> isObjectOutput(recorded, part)
                                            || !(same.contains(identity(part)) || isOutput(recorded, part))),
                            recorded.outputsIn(image.image()).stream())
                    .map(Inspection::line)
                    .toList();
            section(
                    lines,
                    "Replica " + (image.replica() + 1) + " on core " + header.cores()[image.core()] + ", "
                            + image.ending() + " (outputs, and state that differs)",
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
                lines(recorded.outputsOf(job)));
        return lines;
    }

    private static List<String> lines(List<Part> parts) {
        return parts.stream()
                .filter(part -> !part.isShape())
                .map(Inspection::line)
                .toList();
    }

    private static String identity(Part part) {
        return part.signal().key() + line(part);
    }

    private static boolean isOutput(TaskHeader task, Part part) {
        return task.outputs().stream().anyMatch(output -> output.name().equals(part.name()));
    }

    private static boolean isObjectOutput(TaskHeader task, Part part) {
        StateHeader state = task.state();
        return state != null
                && !part.isShape()
                && state.outputs().stream().anyMatch(output -> part.isIn(output.name()));
    }

    private static String line(Part part) {
        return ("  " + part.name() + " = " + part.format() + ' ' + part.signal().unit()).stripTrailing();
    }

    private static void section(List<String> lines, String title, List<String> body) {
        lines.add(title + ':');
        lines.addAll(body);
    }
}
