package dev.reprise;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The agent's condition at one moment. Immutable, so any thread may use it. Only Reprise implements it. */
public interface Health {
    /** Each task, in the order given. */
    List<TaskHealth> tasks();

    /** Each core that the agent uses. */
    List<CoreHealth> cores();

    /**
     * Whether there is less protection than was asked for: a task has fewer good cores than replicas to run apart, a plan has shed protection for want of cores, the only core left is
     * not healthy, a test fails on every core, a task's jobs have stopped coming, the standby directory is out of use, or one of the agent's threads has died.
     */
    boolean degraded();

    /** How many records the journal has lost to a full ring or a failing disk. */
    long journalLoss();

    /**
     * The agent's own threads: the watchdog, the one that tells of incidents, one each for a journal, a standby directory and a heartbeat, and a worker
     * for each core if a task is parallel.
     */
    List<ThreadHealth> threads();

    /** This process's part in a standby pair. */
    Role role();

    /** How often a standby has taken over in this agent's standby directory, in any process. 0 without one. */
    long takeovers();

    /** The processes in this agent's standby directory, this one too, as they were at most a second ago. Empty without one. */
    List<ProcessHealth> processes();

    /** The task of this name. */
    default TaskHealth task(String name) {
        return tasks().stream()
                .filter(task -> task.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no task named " + name));
    }

    /** The core of this number. */
    default CoreHealth core(int number) {
        return cores().stream()
                .filter(core -> core.core() == number)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the agent does not use core " + number));
    }

    /** One task's counts since the agent started, none of which ever falls, and its present condition. A delivered job counts once {@code actuate} has returned. */
    interface TaskHealth {
        /** The task's name. */
        String name();

        /** The jobs whose outputs went to the actuator with no error seen. */
        long delivered();

        /** The jobs whose outputs went to the actuator after recovery. */
        long recovered();

        /** The calls of the fail-safe. */
        long failSafes();

        /** The same calls by their cause. Every cause is a key. */
        Map<Failure.Cause, Long> failSafesByCause();

        /** The jobs that got their verdict after their deadline. */
        long late();

        /** The releases at which the executive ran no job, because the deadline had passed before it could start. 0 without an executive. */
        long skipped();

        /** The jobs that the executive saw end after their deadline, {@code actuate} included. 0 without an executive. */
        long overruns();

        /** The jobs of a parallel task that stopped waiting for a late worker, and so were finished on one core or failed safe. */
        long fallbacks();

        /** The runs of a parallel task that were outvoted, or never ended and were abandoned. */
        long badRuns();

        /** On how many cores the task's replicas can now run apart. It falls below {@link #lanesWanted} when cores or workers are lost. */
        int lanes();

        /** On how many cores its {@link #placement} has them run: 1 for {@link Placement#SAME_CORE}, and otherwise its number of replicas. */
        int lanesWanted();

        /** The times from each job's start to its verdict. A job that the watchdog ended is not among them. */
        Latencies latencies();

        /** The longest time from a job's start to its verdict. */
        Duration worstLatency();

        /** Whether the task is paused. */
        boolean paused();

        /** Where its replicas run while no core is lost. Never {@link Placement#AUTO}. */
        Placement placement();

        /**
         * The rarest lasting fault that its guard finds 99 times in 100 on a core that gives a result alone, as the share of operands that activate it. It is
         * the task's own guard-activation, or under {@link Guard#AUTO} what its latest jobs had time for. Empty if there is no screening.
         */
        OptionalDouble guardActivation();

        /** One line: how it is protected, why, and what is left uncovered, such as a missing fail-safe. Later versions may word it otherwise. */
        String coverage();
    }

    /** How long some jobs took. */
    interface Latencies {
        /** How many jobs. */
        long count();

        /** The sum of their times. */
        Duration total();

        /**
         * The time within which this percentage of the jobs ended, or zero if there are none. Up to a minute, it is at most a sixteenth too long.
         *
         * @param percent from 0 to 100, such as 99.9
         */
        Duration percentile(double percent);

        /** Only the jobs that have ended since an earlier reading of the same task. */
        Latencies since(Latencies earlier);
    }

    /** One core. */
    interface CoreHealth {
        /** Its number on the platform. */
        int core();

        /** Whether it is in use. */
        CoreState state();

        /** How many faults have been classified on it since the agent started. */
        long faultsLearned();

        /** How many of its runs other cores have outvoted. With an estimates file, that is since the file was made. */
        long outvoted();

        /** How it is thought to fail. */
        FaultProfile estimates();
    }

    /** One of the agent's own threads. */
    interface ThreadHealth {
        /** The thread's name. */
        String name();

        /** Whether it is running. It is, until the agent has closed. */
        boolean alive();

        /** How long ago it last got through its work. That is at most some tens of milliseconds, unless a callback or a disk holds it up. */
        Duration silence();

        /** How often its work has thrown, as when the heap is full. It goes on each time. */
        long errors();
    }

    /** One process of a standby pair. */
    interface ProcessHealth {
        /** Its id. */
        long pid();

        /** Eight digits that stand for its laws' code, initial states and timing. */
        String version();

        /** Its part. */
        Role role();

        /** Whether it is the version before the active one, and would take the work back. */
        boolean previous();

        /** Whether the work was taken back from its version. */
        boolean takenBack();

        /** What would become of the active process's state if this one took over now. Empty if they are of one version. */
        List<Change> changes();

        /** How many of the active process's jobs it has run in shadow. */
        long shadowJobs();

        /** How many of those gave no valid outputs. */
        long shadowFailures();

        /** How far the others' outputs were from the active process's. */
        List<OutputDifference> differences();
    }

    /** What becomes of one path of a task when another version takes over. */
    interface Change {
        /** The task's name. */
        String task();

        /** Empty for the whole task. */
        String path();

        /** Its fate. */
        Fate fate();

        /** One clause, which says for a refusal what to do. Later versions may word it otherwise. */
        String description();
    }

    /** A process's part in a standby pair. Later versions may add roles. */
    enum Role {
        /** It runs the jobs, and no standby has been seen within the last second. */
        ALONE,
        /** It runs the jobs, and a standby is ready. */
        ACTIVE,
        /** It runs no job and calls no callback, until it takes over. */
        STANDBY,
        /** It is another version than the active one, and runs in shadow. It calls no callback, and takes over only if it is promoted. */
        CANDIDATE
    }

    /** What becomes of one path of a task when another version takes over. Later versions may add fates. */
    enum Fate {
        /** It cannot be mapped. A candidate is not promoted, and a version that takes the work back starts it anew. */
        REFUSED,
        /** The other version has no such field, key or task. */
        DROPPED,
        /** It starts with the other version's initial value, since it is new or the task asks for that. */
        ANEW,
        /** No job has changed it, and the other version has another value for it, as for a gain. */
        NEW_VALUE,
        /** It goes on with the value that it has. */
        CARRIED
    }

    /** Where a core stands. Later versions may add states. */
    enum CoreState {
        /** In use, or a spare. */
        HEALTHY,
        /** In diagnosis, or on probation. It is used only if no core is healthy, and is then guarded in every job. */
        SUSPECT,
        /** Found faulty, but the last core, so it stays in use and is guarded in every job. */
        FAULTY,
        /** Found faulty, and out of use until an operator clears it. */
        QUARANTINED,
        /** The thread could not be moved to it. It is tried again each second. */
        UNAVAILABLE
    }
}
