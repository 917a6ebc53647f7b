package dev.reprise.internal.state.migration;

import dev.reprise.OutputDifference;
import dev.reprise.internal.state.image.Part;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds up how far the outputs of one task differ between two versions. One thread. */
public final class OutputDifferences {
    private static final int MOST_OUTPUTS = 1_000;

    /** A difference is counted by its exponent and the first four bits after that. */
    private static final int DROPPED_BITS = 48;

    private final String task;
    private final Map<String, Tally> byOutput = new LinkedHashMap<>();

    /** The figures of one output. */
    public record Figures(String task, String output, long jobs, double greatest, double typical, long job)
            implements OutputDifference {}

    private static final class Tally {
        final TreeMap<Long, Long> counts = new TreeMap<>();
        long jobs;
        double greatest;
        long job = -1;

        void add(long number, double difference) {
            jobs++;
            counts.merge(Double.doubleToLongBits(difference) >>> DROPPED_BITS, 1L, Long::sum);
            if (job < 0 || Double.compare(difference, greatest) > 0) {
                greatest = difference;
                job = number;
            }
        }

        double median() {
            long below = 0;
            for (Map.Entry<Long, Long> count : counts.entrySet()) {
                below += count.getValue();
                if (2 * below >= jobs) {
                    double middle =
                            Double.longBitsToDouble((count.getKey() << DROPPED_BITS) | (1L << (DROPPED_BITS - 1)));
                    return greatest < middle ? greatest : middle;
                }
            }
            return 0;
        }
    }

    public OutputDifferences(String task) {
        this.task = task;
    }

    /** Takes one job's outputs. A part that only one side has, as of a list, differs; a whole output that today's law lacks or adds does not. */
    public void add(long job, List<Part> recorded, List<Part> today) {
        Map<String, Part> was = byName(recorded);
        Map<String, Part> is = byName(today);
        Set<String> common = was.keySet().stream().map(OutputDifferences::topOf).collect(Collectors.toSet());
        common.retainAll(is.keySet().stream().map(OutputDifferences::topOf).collect(Collectors.toSet()));
        Stream.concat(was.keySet().stream(), is.keySet().stream()).distinct().forEach(name -> {
            Part first = was.get(name);
            Part second = is.get(name);
            boolean counts = (first != null && second != null) || (name.contains("[") && common.contains(topOf(name)));
            Tally tally = counts && byOutput.size() < MOST_OUTPUTS
                    ? byOutput.computeIfAbsent(name, key -> new Tally())
                    : byOutput.get(name);
            double difference = first == null || second == null ? Double.NaN : between(first, second);
            if (counts && tally != null && difference != 0) {
                tally.add(job, difference);
            }
        });
    }

    public List<OutputDifference> list() {
        return byOutput.entrySet().stream()
                .<OutputDifference>map(each -> new Figures(
                        task,
                        each.getKey(),
                        each.getValue().jobs,
                        each.getValue().greatest,
                        each.getValue().median(),
                        each.getValue().job))
                .toList();
    }

    private static double between(Part was, Part is) {
        if (was.format().equals(is.format())) {
            return 0;
        }
        boolean numbers = was.signal().kind().bits() > 1 && is.signal().kind().bits() > 1;
        double difference = Math.abs(
                is.signal().kind().number(is.word()) - was.signal().kind().number(was.word()));
        return numbers && Double.isFinite(difference) ? difference : Double.NaN;
    }

    private static Map<String, Part> byName(List<Part> parts) {
        return parts.stream()
                .filter(part -> !part.isShape())
                .collect(Collectors.toMap(Part::name, part -> part, (first, again) -> first, LinkedHashMap::new));
    }

    private static String topOf(String path) {
        return path.split("[.\\[]", 2)[0];
    }
}
