package dev.reprise.cli.postmortem;

import dev.reprise.injection.internal.campaign.UserCode;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.ReplayBeside;
import dev.reprise.internal.replay.Versions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** What a command that reads a journal shows of a replay beside it. */
final class ReplayArguments {

    @Option(
            names = "--classpath",
            paramLabel = "CP",
            description =
                    "Also show the outputs of today's laws, which are there. Repeat it for each version that the journal has.")
    private List<String> classPaths = new ArrayList<>();

    @Option(
            names = "--state",
            paramLabel = "PATH",
            description =
                    "Also show this part of the state, such as pid.integral, as a replay finds it. It may be repeated.")
    private List<String> paths = new ArrayList<>();

    static Function<TaskHeader, Versions> lawsOn(List<String> classPaths) {
        List<ClassLoader> loaders = (classPaths.isEmpty() ? List.of("") : classPaths)
                .stream()
                        .<ClassLoader>map(each -> UserCode.loader(each, Path.of("")))
                        .toList();
        return task -> Versions.ofRecordedClass(task, loaders);
    }

    /** A new replay, if one has been asked for. */
    Optional<ReplayBeside> replay() {
        return classPaths.isEmpty() && paths.isEmpty()
                ? Optional.empty()
                : Optional.of(new ReplayBeside(lawsOn(classPaths), paths));
    }
}
