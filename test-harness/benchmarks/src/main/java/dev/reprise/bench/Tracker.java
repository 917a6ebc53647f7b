package dev.reprise.bench;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A law whose objects are half in a list, changed in place, and half in a history by time, which slides in every job. */
final class Tracker implements ControlLaw {
    @Output
    double command;

    private final List<Target> targets = new ArrayList<>();
    private final TreeMap<Double, Pose> history = new TreeMap<>();
    private long jobs;

    private record Pose(double x, double y, double heading) {}

    private static final class Target {
        double x;
        double y;
        int seen;

        Target(double x, double y, int seen) {
            this.x = x;
            this.y = y;
            this.seen = seen;
        }

        boolean sameAs(Target other) {
            return Double.compare(x, other.x) == 0 && Double.compare(y, other.y) == 0 && seen == other.seen;
        }
    }

    Tracker(int objects) {
        for (; jobs < objects / 2; jobs++) {
            targets.add(new Target((double) jobs, 0, 0));
            history.put(jobs * 0.02, new Pose((double) jobs, 0, 0));
        }
    }

    @Override
    public void step(Tick tick) {
        Target target = targets.get((int) (jobs % targets.size()));
        command = history.pollFirstEntry().getValue().x() * 0.5 + target.x;
        target.x = command * 0.25;
        target.y += 1;
        target.seen++;
        history.put(jobs++ * 0.02, new Pose(target.x, target.y, command));
    }

    /** Steps two instances, compares them, and keeps a copy for an undo. The copy shares what cannot change, and has no checksum. */
    static Runnable byHand(int objects, Tick tick, Scene scene) {
        Tracker first = new Tracker(objects);
        Tracker second = new Tracker(objects);
        Tracker saved = new Tracker(0);
        return () -> {
            first.step(tick);
            second.step(tick);
            if (!first.sameAs(second)) {
                throw new IllegalStateException();
            }
            saved.copy(first);
            scene.sink = saved.command;
        };
    }

    private boolean sameAs(Tracker other) {
        boolean same = jobs == other.jobs
                && Double.compare(command, other.command) == 0
                && targets.size() == other.targets.size()
                && history.size() == other.history.size();
        for (int i = 0; same && i < targets.size(); i++) {
            same = targets.get(i).sameAs(other.targets.get(i));
        }
        // Map.equals would look each key up, which is slower.
        Iterator<Map.Entry<Double, Pose>> theirs = other.history.entrySet().iterator();
        for (Map.Entry<Double, Pose> entry : history.entrySet()) {
            same = same && entry.equals(theirs.next());
        }
        return same;
    }

    private void copy(Tracker from) {
        jobs = from.jobs;
        command = from.command;
        targets.clear();
        for (Target target : from.targets) {
            targets.add(new Target(target.x, target.y, target.seen));
        }
        history.clear();
        history.putAll(from.history);
    }
}
