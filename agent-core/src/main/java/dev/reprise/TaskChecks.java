package dev.reprise;

import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.selftest.ScreeningPlan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Checks the settings of the task with this name. Each method gives back what it accepts, or throws {@link IllegalArgumentException}. */
record TaskChecks(String name) {
    private static final Duration LONGEST_TIME = Duration.ofDays(365);
    private static final long LEAST_STATE_LIMIT = 1 << 10;
    private static final long GREATEST_STATE_LIMIT = 256 << 20;
    private static final int MOST_LINKS = 256;

    <L extends ControlLaw> Task<L> consistent(Task<L> task) {
        List<String> problems = new ArrayList<>();
        if (task.deadline().compareTo(task.period()) > 0) {
            problems.add("its deadline is longer than its period; shorten the deadline");
        }
        if (task.hangTimeout().compareTo(task.deadline()) <= 0) {
            problems.add("its hang-timeout is within its deadline, and would cut recovery short; lengthen it");
        }
        if (task.protection() == Protection.NONE
                && (task.placement() == Placement.PARALLEL || task.placement() == Placement.CROSS_CORE)) {
            problems.add((task.placement() == Placement.PARALLEL ? "parallel" : "cross-core")
                    + " needs two runs, but its protection is none; use ted or tem");
        }
        if (task.replicas() == 3 && task.placement() != Placement.PARALLEL) {
            problems.add("only a parallel task can have 3 replicas; set its placement to parallel");
        }
        if (task.replicas() == 3 && task.protection() == Protection.TED) {
            problems.add("3 replicas vote, but its protection is ted, which never does; use tem");
        }
        boolean screens = task.guardActivation().isPresent();
        if (task.protection() == Protection.NONE && task.guard() == Guard.ALWAYS) {
            problems.add((screens ? "it has a guard-activation" : "its guard is always")
                    + ", but its protection is none; use ted or tem");
        }
        if (screens && task.guard() == Guard.NEVER) {
            problems.add("it has a guard-activation, but its guard is never; leave one of them out");
        }
        if (task.frameId().isPresent() && task.placement() == Placement.SAME_CORE) {
            problems.add("a frame needs two cores, but its placement is same-core; use parallel or cross-core");
        }
        if (task.maxElapsed().orElse(task.period()).compareTo(task.period()) < 0) {
            problems.add(
                    "its max-elapsed is shorter than its period, and would slow the law's time in every job; lengthen it");
        }
        if (producersOf(task.links()).contains(task.name())) {
            problems.add("it takes input from itself, which is a cycle; keep that value in the law's state instead");
        }
        if (!problems.isEmpty()) {
            throw refusal(String.join(". Also, ", problems));
        }
        return task;
    }

    int replicas(int count) {
        if (count != 2 && count != 3) {
            throw refusal("replicas must be 2 or 3, but is " + count);
        }
        return count;
    }

    double activation(double share) {
        if (!(share >= ScreeningPlan.LEAST_ACTIVATION && share <= 1)) {
            throw refusal(
                    "guard-activation is a share of the operands, and must lie between 0.00001 and 1, but is " + share);
        }
        return share;
    }

    long stateLimit(long bytes) {
        if (bytes < LEAST_STATE_LIMIT || bytes > GREATEST_STATE_LIMIT) {
            throw refusal("state-limit must lie between 1 KiB and 256 MiB, but is " + bytes + " bytes");
        }
        return bytes;
    }

    /** The paths, with one more. */
    List<String> plus(List<String> paths, String key, String path) {
        if (path.isBlank()) {
            throw refusal(key + " needs a path, such as filter.cache");
        }
        return Stream.concat(paths.stream(), Stream.of(path.strip())).distinct().toList();
    }

    /**
     * The links, with one more or one replaced.
     *
     * @param given the producers that may not be given again; this one joins them
     */
    <L extends ControlLaw> List<Link<?, L>> plus(List<Link<?, L>> links, Link<?, L> link, Set<String> given) {
        String producer = link.producer().name();
        if (!given.add(producer)) {
            throw refusal("it takes input from " + producer + " twice; copy all those outputs in one link");
        } else if (producersOf(links).contains(producer)) {
            return links.stream()
                    .<Link<?, L>>map(old -> old.producer().name().equals(producer) ? link : old)
                    .toList();
        } else if (links.size() == MOST_LINKS) {
            throw refusal("a task may have at most " + MOST_LINKS + " producers");
        }
        return Stream.concat(links.stream(), Stream.of(link)).toList();
    }

    /** The links, with another greatest age for one. A file may spell the producer's name in any letter case. */
    <L extends ControlLaw> List<Link<?, L>> aged(List<Link<?, L>> links, String producer, Duration maxAge) {
        List<String> producers = producersOf(links);
        int place = producers.contains(producer)
                ? producers.indexOf(producer)
                : producers.stream().map(Names::normal).toList().indexOf(Names.normal(producer));
        if (place < 0) {
            throw refusal("it takes no input from " + producer
                    + (links.isEmpty() ? "; link them with inputFrom" : Names.hint(producer, producers)));
        }
        List<Link<?, L>> changed = new ArrayList<>(links);
        changed.set(place, links.get(place).withMaxAge(positive("max-age", maxAge)));
        return List.copyOf(changed);
    }

    private static List<String> producersOf(List<? extends Link<?, ?>> links) {
        return links.stream().map(link -> link.producer().name()).toList();
    }

    Duration positive(String key, Duration time) {
        if (time.isNegative() || time.isZero() || time.compareTo(LONGEST_TIME) > 0) {
            throw refusal(key + " must be positive and at most a year, but is " + time);
        }
        return time;
    }

    int count(String key, int value, int most) {
        if (value < 0 || value > most) {
            throw refusal(key + " must lie between 0 and " + most + ", but is " + value);
        }
        return value;
    }

    IllegalArgumentException refusal(String problem) {
        return new IllegalArgumentException("task " + name + ": " + problem);
    }
}
