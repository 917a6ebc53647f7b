package dev.reprise.internal.standby;

import dev.reprise.Health;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.state.migration.PathChange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What this process makes of a state file that another version writes. The standby's thread. */
final class OtherVersion {
    final Session session;
    final Application application;
    final Shadow shadow;

    private final OperatingSystem system;
    private final Application own;
    private final List<TaskStatus> statuses;

    /** For each of this process's tasks; null for one that the other version lacks. */
    private final List<@Nullable TaskMigration> tasks = new ArrayList<>();

    private List<Health.Change> changes = List.of();

    /** @param everChanged for each task, as {@link Migration.Rules} has them */
    OtherVersion(Membership member, Session session, List<TaskStatus> statuses, List<Set<String>> everChanged) {
        this.session = session;
        this.statuses = statuses;
        system = member.system;
        own = member.application;
        FileHeader header = session.state().header();
        application = Application.read(header.signature(), header.application());
        for (int task = 0; task < statuses.size(); task++) {
            int place = application.taskNames().indexOf(statuses.get(task).task.name());
            tasks.add(
                    place < 0
                            ? null
                            : new TaskMigration(
                                    application,
                                    new RecordedTask(
                                            application.run().tasks().get(place),
                                            session.state().tasks().get(place)),
                                    statuses.get(task).task,
                                    member.commissions.get(task),
                                    everChanged.get(task),
                                    producer -> own.run().tasks().stream()
                                            .anyMatch(each -> each.name().equals(producer.name())
                                                    && each.outputs().equals(producer.outputs()))));
        }
        shadow = session.standing().isCandidate()
                ? new Shadow(
                        member.system,
                        tasks.stream().flatMap(Stream::ofNullable).toList())
                : Shadow.NONE;
    }

    /** As the last {@link #map} found them. */
    List<Health.Change> changes() {
        return changes;
    }

    /** In one message, or empty. */
    String refusals() {
        return changes.stream()
                .filter(change -> change.fate() == Health.Fate.REFUSED)
                .map(Object::toString)
                .collect(Collectors.joining(". "));
    }

    /** Whether the other version has recorded the date at its time 0, for one of this process's tasks. */
    boolean hasDateFor(int task) {
        TaskMigration migration = tasks.get(task);
        return migration != null && migration.recorded.law.epochMillis().isPresent();
    }

    /** Whether any task's state is young enough for a warm restart. */
    boolean isWithin(long resumeNanos) {
        return tasks.stream().flatMap(Stream::ofNullable).anyMatch(task -> {
            Slots.Entry state = Inheritance.orNull(task.recorded.parts.state());
            Timestamp stamp = state == null ? null : Timestamp.read(state.head());
            return stamp != null
                    && stamp.isOfThisBoot(system)
                    && Timestamp.isFresh(stamp.ageNanos(system), task.task, resumeNanos);
        });
    }

    /** Maps all that the file has now. */
    Salvage map() {
        long active = session.pair().active();
        return map(!PairFile.isVacant(active)
                && active != PairFile.MOVED
                && !system.peer(active).cannotRun());
    }

    /** @param held whether a process lives that has the state, so that what cannot be read is not lost yet */
    Salvage map(boolean held) {
        Salvage salvage = new Salvage();
        List<Health.Change> found = new ArrayList<>();
        salvage.take(0, session.state().cores(), session.state().cores()::read);
        for (int task = 0; task < tasks.size(); task++) {
            TaskStatus status = statuses.get(task);
            TaskMigration migration = tasks.get(task);
            if (migration == null) {
                salvage.startAnew(task, status.condition.isPaused(), status.lastJob() + 1);
                found.add(new ProcessStatus.Change(
                        status.task.name(), "", Health.Fate.ANEW, "it is new, and has no shadow"));
            } else {
                found.addAll(map(task, migration, salvage, held));
            }
        }
        application.taskNames().stream()
                .filter(name -> !own.taskNames().contains(name))
                .forEach(name -> found.add(new ProcessStatus.Change(
                        name, "", Health.Fate.DROPPED, "it is gone, and its fail-safe is called")));
        found.sort(Comparator.comparing(Health.Change::fate));
        changes = List.copyOf(found);
        return salvage;
    }

    private List<Health.Change> map(int task, TaskMigration migration, Salvage salvage, boolean held) {
        String name = migration.task.name();
        StateFile.TaskParts parts = migration.recorded.parts;
        List<PathChange> paths = new ArrayList<>();
        int first = StateFile.TaskParts.firstOf(task);
        long version = parts.state().version() + parts.inputs().version();
        Throwable obstacle = salvage.take(first, parts.state(), () -> migration.stateEntry(paths::add));
        Throwable ofInputs = salvage.take(first + 1, parts.inputs(), () -> migration.inputsEntry(paths::add));
        salvage.take(first + StateFile.TaskParts.FIRST_CONDITION, parts.ownCondition(), parts.ownCondition()::read);
        salvage.take(
                first + StateFile.TaskParts.FIRST_CONDITION + 1,
                parts.sharedCondition(),
                parts.sharedCondition()::read);
        obstacle = obstacle == null ? ofInputs : obstacle;
        if (obstacle instanceof Slots.Unreadable
                && version != parts.state().version() + parts.inputs().version()) { // It was being written.
            return changes.stream().filter(change -> change.task().equals(name)).toList();
        } else if (obstacle instanceof Slots.Unreadable) {
            paths.add(new PathChange(
                    "",
                    held ? Health.Fate.REFUSED : Health.Fate.ANEW,
                    "its state cannot be read: " + obstacle.getMessage()));
        } else if (obstacle != null) {
            paths.add(new PathChange(
                    "",
                    Health.Fate.REFUSED,
                    "its state cannot be mapped: "
                            + (obstacle instanceof IllegalArgumentException ? obstacle.getMessage() : obstacle)
                            + "; to let it start anew, give the task another name"));
        }
        if (session.standing().isCandidate()) {
            migration
                    .unknownPaths()
                    .forEach(
                            path -> paths.add(
                                    new PathChange(
                                            path,
                                            Health.Fate.REFUSED,
                                            "start-anew names it, but a new instance has no such path; correct it, or name a path above it")));
        }
        if (own.signature().confusesFrames(name, application.signature())) {
            paths.add(new PathChange(
                    "",
                    Health.Fate.REFUSED,
                    "its frames have another layout, which their receiver would misread; give them another id"));
        }
        long period = migration.recorded.header.periodNanos();
        if (period != migration.task.period().toNanos()) {
            paths.add(new PathChange(
                    "",
                    Health.Fate.NEW_VALUE,
                    "its period was " + Durations.exact(Duration.ofNanos(period)) + ", and becomes "
                            + Durations.exact(migration.task.period())));
        }
        return paths.stream().map(path -> ProcessStatus.Change.of(name, path)).toList();
    }
}
