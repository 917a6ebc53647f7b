package dev.reprise.models.internal.experiment;

import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.kernel.internal.table.CyclicModes;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;
import java.util.List;

/** The paper's example of a task with two multiplications: measured detection beside the formula. */
public final class ScheduleExperiment {
    private static final List<Duration> OFFSETS = List.of(Duration.ofNanos(500_000), Duration.ofNanos(1_250_000));
    private static final Timing TASK = Timing.of("task", Duration.ofMillis(10), Duration.ofMillis(2))
            .operations(OFFSETS)
            .reserve(Duration.ZERO);

    private ScheduleExperiment() {}

    public static void run(Claims findings, int trials, long seed) {
        TextTable table = new TextTable("schedule", "activation", "paper", "formula", "measured");
        for (double px : new double[] {1, 0.5}) {
            double either = 1 - (1 - px) * (1 - px);
            Plan plan = new Planner()
                    .activation(px)
                    .task(TASK.protection(Protection.TED))
                    .plan();
            Plan.TaskPlan planned = plan.tasks().get(0);
            List<String> names = List.of("TED, back to back", "TED, as planned", "TEM's voter");
            double[] paper = {0.15 * px + 0.125 * either, 0.15 * px + 0.725 * either, 0.075 * px};
            double[] formula = {planned.detectionBackToBack(), planned.detection(), planned.voteDetection()};
            for (int i = 0; i < names.size(); i++) {
                DetectionRig rig = new DetectionRig(seed + i);
                Task<Products> task = rig.add(TASK.protection(i == 2 ? Protection.TEM : Protection.TED), OFFSETS);
                double measured =
                        rig.measure(i == 1 ? CyclicModes.of(plan, List.of(task)) : ModeTable.of(task), px, trials)[0];
                table.row(
                        names.get(i),
                        px,
                        Numbers.format("%.5f", paper[i]),
                        Numbers.format("%.5f", formula[i]),
                        Numbers.format("%.5f", measured));
                findings.claim(
                        names.get(i) + ", at activation " + px + ": detection is as the formula gives.",
                        Numbers.figures(paper[i], 5)
                                + (Math.abs(paper[i] - formula[i]) < 1e-9
                                        ? ""
                                        : ", an upper bound; with the factor that it omits, "
                                                + Numbers.figures(formula[i], 5)),
                        Numbers.figures(measured, 4),
                        DetectionRig.agrees(measured, formula[i], trials));
            }
        }
        findings.table("Detection of a permanent fault, from " + Numbers.count(trials, "trial") + " each", table);
    }
}
