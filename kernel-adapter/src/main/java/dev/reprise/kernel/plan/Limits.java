package dev.reprise.kernel.plan;

import dev.reprise.internal.base.text.Durations;
import dev.reprise.kernel.internal.search.Demand;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds which order, greatest age or limit on jitter keeps a task set from fitting, and a value with which it would fit. */
final class Limits {
    /** A value to propose is one of a series that grows by this factor. */
    private static final double GROWTH = 1.02;

    private final List<Timing> tasks;
    private final Predicate<List<Timing>> fits;
    private final List<Limit> limits = new ArrayList<>();

    private enum Kind {
        ORDER,
        AGE,
        JITTER
    }

    /** @param link its place among the task's links, unless the limit is on jitter */
    private record Limit(Kind kind, int task, int link, long nanos) {
        Limit raisedTo(long value) {
            return new Limit(kind, task, link, value);
        }
    }

    Limits(List<Timing> tasks, Predicate<List<Timing>> fits) {
        this.tasks = tasks;
        this.fits = fits;
        for (int task = 0; task < tasks.size(); task++) {
            List<Dependency> links = tasks.get(task).links();
            for (int link = 0; link < links.size(); link++) {
                limits.add(new Limit(Kind.ORDER, task, link, links.get(link).waits() ? 0 : Demand.ANY));
                limits.add(new Limit(Kind.AGE, task, link, links.get(link).maxAgeNanos()));
            }
            limits.add(new Limit(Kind.JITTER, task, 0, tasks.get(task).maxJitterNanos()));
        }
        limits.removeIf(limit -> limit.nanos == Demand.ANY);
        limits.sort((one, other) -> one.kind.compareTo(other.kind));
    }

    /** A sentence on the first limit that cannot be kept with those before it. Empty if the tasks do not fit without limits either. */
    Optional<String> atFault() {
        if (limits.isEmpty() || !fitsWith(List.of())) {
            return Optional.empty();
        }
        int kept =
                (int) Bisection.lastThatHolds(0, limits.size() + 1L, some -> fitsWith(limits.subList(0, (int) some)));
        return kept == limits.size()
                ? Optional.empty()
                : Optional.of(sentence(limits.subList(0, kept), limits.get(kept)));
    }

    private String sentence(List<Limit> kept, Limit limit) {
        Timing task = tasks.get(limit.task);
        if (limit.kind == Kind.JITTER) {
            return task.subject() + " cannot keep its max-jitter of " + exact(limit.nanos) + " beside the other tasks; "
                    + fix(kept, limit, task.deadline()) + ", or give the tasks more cores.";
        }
        Dependency link = task.links().get(limit.link);
        if (limit.kind == Kind.ORDER) {
            return task.subject() + " cannot wait for " + link.producer()
                    + " and keep its deadline; lengthen its deadline, shorten " + link.producer()
                    + ", or take that out of its after.";
        }
        Timing producer = tasks.get(new Chains(tasks).placeOf(link));
        return task.subject() + " cannot keep its max-age of " + exact(limit.nanos) + " for " + producer + "; "
                + fix(kept, limit, producer.period().plus(producer.deadline())) + ", or make " + producer
                + " shorter or more frequent.";
    }

    /** @param harmless a value that limits nothing */
    private String fix(List<Limit> kept, Limit limit, Duration harmless) {
        double least = (double) Math.max(1_000, limit.nanos);
        long most = (long) Math.ceil(Math.log((double) harmless.toNanos() / least) / Math.log(GROWTH)) + 1;
        long steps = Bisection.lastThatHolds(Math.max(0, most), -1, count -> {
            List<Limit> trial = new ArrayList<>(kept);
            trial.add(limit.raisedTo(grown(least, count)));
            return fitsWith(trial);
        });
        return steps >= most ? "remove it" : "raise it to " + exact(grown(least, steps));
    }

    private static long grown(double nanos, long steps) {
        return BigDecimal.valueOf(nanos * StrictMath.pow(GROWTH, (double) steps))
                .round(new MathContext(2, RoundingMode.UP))
                .longValue();
    }

    private boolean fitsWith(List<Limit> some) {
        List<Timing> trial = new ArrayList<>();
        for (Timing task : tasks) {
            trial.add(task.withMaxJitter(Demand.ANY)
                    .withLinks(task.links().stream()
                            .map(link -> link.withoutOrder().withMaxAge(Demand.ANY))
                            .toList()));
        }
        some.forEach(limit -> trial.set(limit.task, limited(trial.get(limit.task), limit)));
        return fits.test(trial);
    }

    /** A link's order comes before its age. */
    private Timing limited(Timing task, Limit limit) {
        if (limit.kind == Kind.JITTER) {
            return task.withMaxJitter(limit.nanos);
        }
        List<Dependency> links = new ArrayList<>(task.links());
        links.set(
                limit.link,
                tasks.get(limit.task)
                        .links()
                        .get(limit.link)
                        .withMaxAge(limit.kind == Kind.AGE ? limit.nanos : Demand.ANY));
        return task.withLinks(links);
    }

    private static String exact(long nanos) {
        return Durations.exact(Duration.ofNanos(nanos));
    }
}
