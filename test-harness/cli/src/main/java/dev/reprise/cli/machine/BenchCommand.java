package dev.reprise.cli.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code reprise bench}. The launcher runs the benchmarks' own jar instead, so this only lists the command. */
@Command(
        name = "bench",
        description = "Measure what protection costs, with JMH. It needs a checkout.",
        footer = "%nExample:%n  ./reprise bench --quick")
public final class BenchCommand implements Callable<Integer> {
    @CommandLine.Unmatched
    @SuppressWarnings("UnusedVariable")
    private List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() {
        throw new IllegalArgumentException("bench is not in this jar; run ./reprise bench in a checkout");
    }
}
