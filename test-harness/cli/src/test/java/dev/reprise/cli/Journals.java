package dev.reprise.cli;

import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.internal.host.Host;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A journal with hostile task names, a spike of one job, a recovered error and a quarantined core. */
final class Journals {
    static final String SCRIPT = "</script><script>document.title='owned'</script>";
    static final String FORMULA = "=1+1,\"x\"";

    private Journals() {}

    static Path write(Path directory, int jobs) {
        long[] job = {0};
        Task.Builder<Filter> settings = Task.of(SCRIPT, Filter::new)
                .period(Duration.ofMillis(1))
                .placement(Placement.CROSS_CORE)
                .sense(law -> law.sample = job[0] == 777 ? 9.75 : Math.sin(job[0]));
        List<Task<Filter>> tasks =
                List.of(settings.build(), settings.name(FORMULA).build());
        Rig rig = Rig.of(3, agent -> {}, tasks.get(0), tasks.get(1));
        Host host = rig.newAgent(builder -> builder.journal(directory).estimatesFile(directory.resolve("estimates")));
        try (RecoveryAgent agent = host.agent()) {
            for (; job[0] < jobs; job[0]++) {
                rig.processor().pauseUntil(job[0] * 1_000_000);
                if (job[0] == 300) {
                    rig.processor()
                            .strike(Strike.permanent(
                                    1, FaultUnit.FLOAT_ADD, new BitDefect(Effect.FLIPPED, 40, 1, 0), 0));
                }
                tasks.forEach(agent::run);
                host.poll();
            }
        }
        return directory;
    }
}
