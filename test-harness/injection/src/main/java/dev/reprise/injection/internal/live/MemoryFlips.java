package dev.reprise.injection.internal.live;

import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.model.FaultModel;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Flips one real bit of this JVM's own memory, as the campaign orders. It runs on a thread of its own, which the agent knows nothing of. */
final class MemoryFlips {
    /** What a report of a flip begins with, and one that there is nothing to flip. */
    static final String FLIPPED = "flipped ";

    static final String NOTHING = "nothing to flip: ";

    /** A compiled method that is in use: its tier, its class and name, and its instructions. */
    private static final Pattern METHOD =
            Pattern.compile("(?m)^\\d+ (\\d) 0 ([\\w.$]+)\\.([\\w$<>]+)\\(\\S* \\[0x\\w+, 0x(\\w+) - 0x(\\w+)]");

    private static final Pattern HEAP = Pattern.compile("used (\\d+)K \\[0x(\\w+)");

    private final Set<String> classes;
    private final List<ConstantBits> constants;

    /** Made at the first order, when the collector has moved all that lives to the bottom of the heap. */
    private @Nullable Region heap;

    private record Region(String name, long start, long bytes) {}

    MemoryFlips(LawAccess law) {
        classes = law.classes();
        constants = ConstantBits.of(law.constants());
    }

    /** It tells of the flip first, since the JVM may not outlive it. */
    void flip(FaultModel.Kind kind, RandomGenerator random, Consumer<String> report) throws IOException, JMException {
        if (kind == FaultModel.Kind.CONSTANT) {
            if (constants.isEmpty()) {
                report.accept(NOTHING + "the law reads no numbers through a static final field");
            } else {
                ConstantBits chosen = constants.get(random.nextInt(constants.size()));
                int bit = random.nextInt(chosen.bits());
                report.accept(FLIPPED + "bit " + bit + " of " + chosen.name());
                chosen.flip(bit);
            }
            return;
        }
        List<Region> regions = kind == FaultModel.Kind.CODE ? compiledCode() : List.of(heap());
        long total = regions.stream().mapToLong(Region::bytes).sum();
        if (total == 0) {
            report.accept(NOTHING + "the JVM has compiled none of the law's methods");
            return;
        }
        long offset = random.nextLong(total);
        int place = 0;
        for (; offset >= regions.get(place).bytes; place++) {
            offset -= regions.get(place).bytes;
        }
        int bit = random.nextInt(Byte.SIZE);
        report.accept(FLIPPED + "bit " + bit + " of byte " + offset + " of " + regions.get(place).name);
        try (RandomAccessFile memory = new RandomAccessFile("/proc/self/mem", "rw")) {
            memory.seek(regions.get(place).start + offset);
            int flipped = memory.read() ^ 1 << bit;
            memory.seek(regions.get(place).start + offset);
            memory.write(flipped);
        }
    }

    /** Of the highest tier. What the lower ones made is mostly inlined there, and no longer runs. */
    private List<Region> compiledCode() throws JMException {
        return METHOD
                .matcher(diagnose("compilerCodelist"))
                .results()
                .filter(method -> classes.contains(method.group(2)))
                .collect(Collectors.groupingBy(method -> method.group(1), TreeMap::new, Collectors.toList()))
                .descendingMap()
                .values()
                .stream()
                .limit(1)
                .flatMap(List::stream)
                .map(method -> {
                    long start = Long.parseUnsignedLong(method.group(4), 16);
                    return new Region(
                            "the code of " + method.group(2).replaceFirst(".*\\.", "") + '.' + method.group(3),
                            start,
                            Long.parseUnsignedLong(method.group(5), 16) - start);
                })
                .toList();
    }

    private Region heap() throws JMException {
        if (heap == null) {
            System.gc();
            MatchResult oldest = HEAP.matcher(diagnose("gcHeapInfo"))
                    .results()
                    .reduce((young, old) -> old)
                    .orElseThrow();
            heap = new Region(
                    "the heap", Long.parseUnsignedLong(oldest.group(2), 16), 1024 * Long.parseLong(oldest.group(1)));
        }
        return heap;
    }

    private static String diagnose(String command) throws JMException {
        return (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        command,
                        new Object[0],
                        new String[0]);
    }
}
