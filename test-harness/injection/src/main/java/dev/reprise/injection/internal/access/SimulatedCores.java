package dev.reprise.injection.internal.access;

import dev.reprise.internal.job.lane.Simulator;

/** What a harness gives an agent that has no threads, to run the workers of its parallel tasks in virtual time. */
public interface SimulatedCores extends Simulator {}
