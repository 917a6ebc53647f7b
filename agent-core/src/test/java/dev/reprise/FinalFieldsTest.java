package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A final field is written only to rebuild its object. JDK 26 and later warn of that, and can forbid it. */
class FinalFieldsTest {
    private static final String DENY = "--illegal-final-field-mutation=deny";
    private static final String FLAG = "--enable-final-field-mutation=ALL-UNNAMED";

    @TempDir
    Path journal;

    /** A final field of each kind, none of them a compile-time constant. */
    static final class Finals {
        final boolean flag;
        final byte small;
        final char letter;
        final int whole;
        final long large;
        final float single;
        final double number;
        final TimeUnit unit;
        final double[] array;

        Finals(double from) {
            flag = from % 2 == 0;
            small = (byte) -from;
            letter = (char) -from;
            whole = (int) -from;
            large = (long) from << 33;
            single = (float) -from;
            number = from % 3 == 0 ? Double.NaN : -from;
            unit = TimeUnit.values()[(int) Math.abs(from % 5)];
            array = new double[] {from};
        }

        double sum() {
            double reals = single + (Double.isNaN(number) ? 0 : number) + array[0];
            return reals + (flag ? 1 : 0) + small + letter + whole + (double) (large >> 33) + unit.ordinal();
        }
    }

    /** It changes only what its final fields lead to. */
    static class Keeping implements ControlLaw {
        final transient Stage stage;
        final Finals gains = new Finals(3);
        final List<Integer> seen = new ArrayList<>();

        @Output
        double sum;

        Keeping(Stage stage) {
            this.stage = stage;
        }

        @Override
        public void step(Tick tick) {
            gains.array[0] += stage.step() ? 1_000 : 1;
            seen.add(0, (int) tick.job());
            seen.subList(Math.min(3, seen.size()), seen.size()).clear();
            sum = gains.sum() + seen.size();
        }
    }

    /** It replaces an object whose fields are final, so a copy of its state must write them. */
    static final class Replacing extends Keeping {
        Finals last = new Finals(1);

        Replacing(Stage stage) {
            super(stage);
        }

        @Override
        public void step(Tick tick) {
            super.step(tick);
            sum += last.sum();
            last = new Finals(gains.array[0]);
        }
    }

    /** Takes a law's name and a directory. Runs it through an error, and replays it from a snapshot. */
    public static void main(String[] arguments) throws IOException {
        System.out.println(story(arguments[0].equals("keeping"), Path.of(arguments[1])));
    }

    private static String story(boolean keeping, Path directory) throws IOException {
        Stage stage = new Stage(2);
        Supplier<Keeping> laws = () -> keeping ? new Keeping(stage) : new Replacing(stage);
        Task<Keeping> task = Task.of("law", laws)
                .period(Stage.PERIOD)
                .placement(Placement.SAME_CORE)
                .guard(Guard.ON_ERROR)
                .build();
        Agent agent = Stage.assemble(stage.builder(task).journal(directory));
        for (int job = 0; job < 30; job++) {
            stage.fault(0, Stage.STEP_NANOS / 2, job == 7 ? Stage.STEP_NANOS : 0);
            agent.run(task);
            stage.now += 100_000_000;
        }
        agent.close();
        List<long[]> records = new ArrayList<>(Frames.read(directory));
        records.replaceAll(record -> Frames.is(RecordType.JOB, record) && record[2] < 5 ? new long[0] : record);
        Replay.Result replay = Replay.of(Frames.write(directory.resolve("late"), records))
                .law("law", laws)
                .run();
        Health.TaskHealth health = agent.health().task("law");
        return "recovered " + health.recovered() + ", failed safe " + health.failSafes() + ", replayed over 15 "
                + (replay.jobs() > 15) + ", divergences " + replay.divergences();
    }

    private static final String WHOLE = "recovered 1, failed safe 0, replayed over 15 true, divergences 0";

    private String inChild(String law, String... flags) throws IOException {
        assumeTrue(Runtime.version().feature() >= 26, "only JDK 26 and later can forbid writing a final field");
        List<String> all = new ArrayList<>(List.of(flags));
        all.add(Jvm.JOURNAL_FLAGS);
        return Jvm.output(Jvm.start(all, FinalFieldsTest.class, law, journal.resolve(String.valueOf(flags.length))));
    }

    @Test
    void finalFieldsOfEveryKindAreRebuilt() throws IOException {
        assertThat(story(false, journal)).isEqualTo(WHOLE);
    }

    @Test
    void aLawThatKeepsItsObjectsNeedsNoFlagAndItsJournalPrintsNoStackTrace() throws IOException {
        assertThat(inChild("keeping", DENY)).contains(WHOLE).doesNotContain("\tat ");
        assertThat(inChild("keeping")).contains(WHOLE).doesNotContainIgnoringCase("final field");
    }

    @Test
    void aLawThatReplacesThemIsRefusedAtTheStartWithTheFlagThatItNeeds() throws IOException {
        assertThat(inChild("replacing", DENY)).contains("CommissioningException", "FinalFieldsTest$Finals#", FLAG);
        assertThat(inChild("replacing", DENY, FLAG)).contains(WHOLE);
    }
}
