package dev.reprise.released;

import dev.reprise.Tick;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/** The values that a snapshot can give back whole: boxes, strings, durations and instants. Frozen: its fields and code must not change. */
public final class Boxes extends Specimen {
    private Boolean flag = false;
    private Byte tiny = 0;
    private Character letter = 'a';
    private Short small = 0;
    private Integer whole = 0;
    private Long large = 0L;
    private Float single = 0f;
    private Double sometimes;
    private String label = "";
    private final String[] notes = {"first", null};
    private Duration total = Duration.ZERO;
    private Instant due = Instant.EPOCH;

    @Override
    long advance(Tick tick) {
        String before = Arrays.deepToString(new Object[] {flag, tiny, letter, small, sometimes, label, notes});
        flag ^= choice > 5;
        tiny = (byte) (tiny - choice);
        letter = (char) (letter + choice);
        small = (short) (small - 1_000 * choice);
        whole += choice;
        large -= whole;
        single += choice / 2f;
        sometimes = choice % 3 == 0 ? null : Double.valueOf(whole % 100 / 4.0);
        label = "\u00b5 \ud83d\ude97 " + whole;
        notes[choice & 1] = choice > 9 ? null : "job " + tick.job();
        total = total.minusNanos(tick.elapsedNanos());
        due = due.plusMillis(choice * 333L);
        return before.hashCode() + large + single.longValue() + total.toNanos() + due.toEpochMilli();
    }
}
