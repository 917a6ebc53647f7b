package dev.reprise.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A race that passes proves something only if it fails once its synchronisation is gone. */
class UnsynchronisedTest {
    private static final Path SOURCE =
            Path.of(System.getProperty("reprise.root"), "agent-core/src/main/java/dev/reprise/internal");

    /** A file, and pairs of a pattern in it and what replaces that. */
    private record Change(String file, String... pairs) {
        String source() throws IOException {
            String source = Files.readString(SOURCE.resolve(file));
            for (int i = 0; i < pairs.length; i += 2) {
                assertThat(source).containsPattern(pairs[i]);
                source = source.replaceAll(pairs[i], pairs[i + 1]);
            }
            return source;
        }

        @Override
        public String toString() {
            return file;
        }
    }

    private static Stream<Arguments> races() {
        Change checkThenSet = new Change(
                "base/concurrent/Gate.java",
                "return state.compareAndSet\\((\\w+), (\\w+)\\);",
                "if (state.get() != $1) { return false; }  state.set($2); return true;");
        Change oneSlot = new Change(
                "base/concurrent/Published.java",
                "System.arraycopy\\(words, 0, slot.*",
                "for (int i = 0; i < length; i++) { slot.words[i] = words[i]; }",
                "\\(int\\) \\((seen|next) & 1\\)",
                "0",
                "version.getAcquire\\(\\) == seen",
                "seen >= 0",
                // The outputs' seal would still refuse a torn row.
                "return row.mend\\(\\);",
                "return true;");
        Change shutAtOnce = new Change(
                "base/concurrent/ContextOwnership.java",
                "return \\(outside & INSIDE\\) == 0 && .*",
                "turn.set(SHUT); return true;");
        Change oneProducer = new Change("journal/JournalRing.java", "ManyToOneRingBuffer", "OneToOneRingBuffer");
        Change resetAtOnce = new Change("runtime/Agent.java", "status\\(task\\).reset", "status(task).replicas.reset");
        Change orderFirst = new Change(
                "job/lane/Worker.java",
                "(inputs.writeTo\\(order, INPUTS\\);)(\\s+)(RunRequest.WORDS.setRelease.*)",
                "$3$2$1");
        Change replyFirst = new Change(
                "job/lane/RunRequest.java",
                "Image image = slot.image\\(\\);",
                "$0 WORDS.setRelease(reply, TURN, turn);");
        Change takesAnyReply = new Change("job/lane/WorkerLane.java", " && !wanting\\) \\{", ") {");
        Change clearsTooSoon = new Change("job/lane/WorkerLane.java", "request = made;", "fresh = null; $0");
        Change noFence = new Change("base/concurrent/Wakeup.java", "VarHandle.fullFence\\(\\);", "");
        Change noSecondLook = new Change("base/concurrent/TaskOwnership.java", "admitted.get\\(\\) != entry", "false");
        Change overwrites = new Change(
                "recovery/pool/PoolRegister.java",
                "if \\(!head.compareAndSet\\(seen, next\\)\\)",
                "head.set(next); if (false)");
        Change claimsAtOnce = new Change(
                "job/lane/Worker.java",
                "mailbox.claimed.compareAndSet\\(last, last \\+ STEP\\)",
                "mailbox.claimed.getAndSet(last + STEP) != 1");
        Change forgetsReset =
                new Change("job/TaskStatus.java", "resetWanted \\|\\| job <= resetAfterJob", "resetWanted");
        return Stream.of(
                Arguments.of("OneThreadHasATask", List.of(noSecondLook)),
                Arguments.of("HeavyNoFindingIsLost", List.of(overwrites)),
                Arguments.of("HeavyTwoThreadsClaimAWorker", List.of(claimsAtOnce)),
                Arguments.of("HeavyOrderAndReply", List.of(orderFirst)),
                Arguments.of("HeavyOrderAndReply", List.of(replyFirst)),
                Arguments.of("HeavyLateResultOfAnAbandonedLane", List.of(takesAnyReply)),
                Arguments.of("HeavyReplacementIsTakenOnce", List.of(clearsTooSoon)),
                Arguments.of("NoWakeUpIsLost", List.of(noFence)),
                Arguments.of("VerdictAgainstWatchdog", List.of(checkThenSet)),
                Arguments.of("HeavyVerdictAgainstWatchdog", List.of(checkThenSet)),
                Arguments.of("PublishedIsNeverTorn", List.of(oneSlot)),
                Arguments.of("HeavyOutputsAreNeverTorn", List.of(oneSlot)),
                Arguments.of("HeavyLinkIsNeverTorn", List.of(oneSlot)),
                Arguments.of("HeavyResetWithdrawsOutputs", List.of(forgetsReset)),
                Arguments.of("HeavyHealthIsNeverTorn", List.of(oneSlot)),
                Arguments.of("HeavyTwoProducersIntoTheRing", List.of(oneProducer)),
                Arguments.of("HeavyResetAndPause", List.of(resetAtOnce)),
                Arguments.of("CloseAgainstEntry", List.of(shutAtOnce)),
                Arguments.of("HeavyCloseAgainstRun", List.of(shutAtOnce)),
                // Either of the two would still give this job one verdict.
                Arguments.of("HeavyCloseAgainstFinish", List.of(shutAtOnce, checkThenSet)));
    }

    @ParameterizedTest
    @MethodSource("races")
    void eachChangeStillCompiles(String race, List<Change> changes, @TempDir Path directory) throws IOException {
        compile(changes, directory);
    }

    /** Only on request, since a busy machine may never run the two sides at once. */
    @ParameterizedTest
    @MethodSource("races")
    @EnabledIfSystemProperty(named = "reprise.unsynchronised", matches = "true")
    void eachRaceFailsWithoutItsSynchronisation(String race, List<Change> changes, @TempDir Path directory)
            throws Exception {
        compile(changes, directory);
        Jcstress run = Jcstress.run("Races." + race + '$', directory);
        assertThat(run.races("FAILED")).as(run.output()).hasSize(1);
    }

    private static void compile(List<Change> changes, Path directory) throws IOException {
        for (Change change : changes) {
            Path file = Files.writeString(directory.resolve(Path.of(change.file).getFileName()), change.source());
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(null, null, null, "-proc:none", "-d", directory.toString(), file.toString()))
                    .isZero();
        }
    }
}
