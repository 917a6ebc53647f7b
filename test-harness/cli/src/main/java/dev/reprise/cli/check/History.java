package dev.reprise.cli.check;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Sizes;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.image.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a long run shows that commissioning's few jobs cannot: how large the state gets, and whether jobs fail. */
final class History<L extends ControlLaw> implements Bench.Watcher<L> {
    /** A state that varies sets a new record now and then, but not by this much. */
    private static final double GROWTH = 1.25;

    private static final int LEAST_GROWTH_WORDS = 64;

    private final Image largest;
    /** The most words so far, by the job in which that rose. */
    private final TreeMap<Long, Integer> records = new TreeMap<>();

    private long jobs;
    private long failures;
    private @Nullable String firstFailure;

    History(Image initial) {
        largest = initial.copy();
        records.put(0L, initial.length);
    }

    @Override
    public void ended(Agent agent, Task<L> task, @Nullable String failure) {
        Image state = agent.dispatcher().status(task).replicas.verified().image;
        jobs++;
        if (state.length > largest.length) {
            largest.copyFrom(state);
            records.put(jobs, state.length);
        }
        if (failure != null && failures++ == 0) {
            firstFailure = failure;
        }
    }

    Image largest() {
        return largest;
    }

    long jobs() {
        return jobs;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        int halfway = records.floorEntry(jobs / 2).getValue();
        boolean toTheEnd = records.lastKey() > jobs * 9 / 10;
        if (toTheEnd && largest.length > Math.max(GROWTH * halfway, halfway + LEAST_GROWTH_WORDS)) {
            warnings.add("its state was still growing after " + Numbers.count(jobs(), "job") + ", from "
                    + Sizes.format((long) Long.BYTES * halfway) + " halfway to "
                    + Sizes.format((long) Long.BYTES * largest.length)
                    + ". Unless the law bounds it, jobs get slower, and fail safe once it passes state-limit");
        }
        if (failures > 0) {
            warnings.add(Numbers.format("%,d of ", failures) + Numbers.count(jobs(), "job")
                    + " failed safe on the inputs that were tried. The first: " + firstFailure);
        }
        return warnings;
    }
}
