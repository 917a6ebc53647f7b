package dev.reprise;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.Splitter;
import dev.reprise.internal.journal.Staleness;
import dev.reprise.internal.recovery.ErrorKind;
import dev.reprise.internal.recovery.Policy;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Tape;
import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Type;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a release has stored must open whole for ever. The fixture holds the state of Adder and Menagerie. */
class FormatTest {
    @TempDir
    Path journal;

    @Test
    void theFilesOfFormatOneStillOpen() throws IOException {
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("/format-1.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path path = journal.resolve(entry.getName());
                Files.createDirectories(path.getParent());
                Files.copy(zip, path);
            }
        }
        assertThat(Replay.of(journal).run())
                .extracting("jobs", "decisions", "divergences", "gaps", "damagedRecords")
                .containsExactly(400L, 4L, 0L, 0L, 0L);
        assertThat(Estimates.read(journal.resolve("estimates")).cores().get(0).state())
                .isEqualTo(Health.CoreState.QUARANTINED);
    }

    /** A new constant goes at the end. */
    @Test
    void theOrdinalsThatJournalsStoreNeverChange() {
        keeps(Verdict.values(), "DELIVERED RECOVERED FAIL_SAFE SKIPPED");
        keeps(
                Failure.Cause.values(),
                "SENSOR OUTPUT ACTUATOR HARDWARE SOFTWARE UNDETERMINED DEADLINE LATE HANG BLOCKED UNFINISHED SHAPE MEMORY INTERNAL UNCONFIRMED CLOSED STALE PAUSED");
        keeps(Staleness.Reason.values(), "NO_OUTPUT RESET TOO_OLD DAMAGED");
        keeps(Health.CoreState.values(), "HEALTHY SUSPECT FAULTY QUARANTINED UNAVAILABLE");
        keeps(Protection.values(), "NONE TED TEM");
        keeps(Placement.values(), "SAME_CORE CROSS_CORE PARALLEL AUTO");
        keeps(Guard.values(), "NEVER ON_ERROR ALWAYS AUTO");
        keeps(RetryRule.Kind.values(), "ADAPTIVE FIXED_TIME FIXED_COUNT");
        keeps(
                RecordType.values(),
                "HEADER SNAPSHOT STATE JOB RESET IMAGE EPISODE INCIDENT CORE DIAGNOSIS DOUBT GAP END RETIRED TYPE CONSTANT PART NOTICE NEEDS TUNED");
        keeps(Type.Form.values(), "FIELDS VALUE TEXT ELEMENTS ENTRIES SAVED CLOSED");
        keeps(FieldRoles.Transients.values(), "SELF_SERIALISED SERIALISABLE NONE");
        keeps(
                Notice.values(),
                "STATE_WRITTEN TABLE_REPAIRED TABLE_CHANGED SHARED_CHANGED MEMORY_REPAIRED GUARD_DOES_NOT_FIT TESTS_DO_NOT_FIT TOOK_OVER RESUMED STARTED_ANEW WORKER_LATE WORKER_LOST OUTVOTED SCREENING_CUT_SHORT PROTECTION_SHED PROTECTION_RESTORED TASK_PAUSED TASK_RESUMED TASK_RESET EVENTS_DROPPED LAW_CHANGED TEST_TASK_FAILS GUARD_MAKES_LATE TESTS_OVERRUN CONSTANT_CHANGED");
        assertThat(List.of(Splitter.ofContext(0), Splitter.WATCHDOG, Splitter.DRAIN, Splitter.ofContext(1)))
                .containsExactly(0, 1, 2, 3);
        keeps(Kind.values(), "BOOLEAN BYTE CHAR SHORT INT LONG FLOAT DOUBLE ENUM SHAPE HASH");
        keeps(
                CoreRecord.Reason.values(),
                "RECOVERY DIAGNOSIS TEST OPERATOR PLATFORM EARLIER_RUN RETIRED_TEST PROBATION UNTESTED OUTVOTED");
        keeps(RetiredRecord.Test.values(), "KNOWN_ANSWERS TEST_TASK");
        keeps(FaultType.values(), "TRANSIENT INTERMITTENT PERMANENT");
        keeps(ErrorKind.values(), "NONE SIGNALLED REJECTED MISMATCH GUARD");
        keeps(RunEnd.Kind.values(), "COMPLETED SIGNALLED REJECTED UNMAPPED DAMAGED UNLOADED JVM_ERROR");
        keeps(RecoveryResult.Rung.values(), "RETRY ROLLBACK RESTART PERSIST FAIL_SAFE OUTVOTE");
        keeps(RecoveryResult.RetryEnd.values(), "SUCCESS POLICY DEADLINE HOPELESS");
        keeps(Origin.values(), "FAILED_STEP LAST_CHECKPOINT EARLIER_CHECKPOINT START");
        keeps(Tape.Call.values(), "NOW PAUSE MOVE GUARD RESUME_STEP RUN_NANOS RUN MEMORY");
        keeps(Policy.values(), "FIRST EVIDENCE PRICED");
    }

    private static void keeps(Enum<?>[] constants, String names) {
        assertThat(Arrays.stream(constants).map(Enum::name)).startsWith(names.split(" "));
    }

    @Test
    void aJournalNamesTheReleaseThatWroteIt() throws IOException {
        assertThat(Files.readString(Path.of(System.getProperty("reprise.root"), "pom.xml")))
                .containsPattern("reprise-parent</artifactId>\\s*<version>" + RunHeader.THIS_RELEASE + '<');
    }

    @Test
    void theEstimatesOfALaterReleaseAreLeftAsTheyAre() throws IOException {
        String text = "reprise-estimates 3\nsomething new\n";
        CRC32C crc = new CRC32C();
        crc.update(text.getBytes(UTF_8));
        String sealed = text + "crc32c %08x\n".formatted(crc.getValue());
        Path file = Files.writeString(journal.resolve("estimates"), sealed);
        Stage stage = new Stage(1);
        Stage.assemble(stage.builder(Adder.task(stage).build()).estimatesFile(file))
                .close();
        assertThat(file).hasContent(sealed);
    }
}
