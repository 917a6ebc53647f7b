package dev.reprise.internal.job;

import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.lane.Releases;
import dev.reprise.internal.job.lane.Workers;

/** The parts that all of an agent's threads and tasks have in common, apart from the cores and the journal. */
public record SharedServices(Clock clock, Workers workers, Releases releases, StandbyLink standbyLink) {}
