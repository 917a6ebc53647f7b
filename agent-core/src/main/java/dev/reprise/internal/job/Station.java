package dev.reprise.internal.job;

import dev.reprise.internal.health.CoreReports;
import dev.reprise.internal.health.CoreTests;
import dev.reprise.internal.health.SlackTests;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.lane.Mover;
import dev.reprise.internal.lane.Releases;
import dev.reprise.internal.lane.Workers;
import dev.reprise.internal.recovery.Ladder;

/** The parts that the task's thread uses for every task. None of them knows of any job. */
public record Station(
        Clock clock,
        Mover mover,
        Workers workers,
        Releases releases,
        CoreTests tests,
        CoreReports reports,
        SlackTests slackTests,
        Ladder ladder,
        Recorder recorder,
        Pairing pairing) {}
