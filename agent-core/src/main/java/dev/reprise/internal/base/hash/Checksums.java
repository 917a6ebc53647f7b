package dev.reprise.internal.base.hash;

/**
 * Two sums over a row of small numbers, the second weighted by place. Together they tell which one number has changed, and by how much,
 * so the row needs no second copy.
 */
public final class Checksums {
    /** How many numbers are covered, or -1 while they are being written. */
    private int count = -1;

    private long sum;
    private long weighted;

    public void take(int[] numbers, int length) {
        long plain = 0;
        long byPlace = 0;
        for (int i = length - 1; i >= 0; i--) {
            plain += numbers[i];
            byPlace += plain;
        }
        count = length;
        sum = plain;
        weighted = byPlace;
    }

    /** Covers nothing until the next {@link #take}. */
    public void forget() {
        count = -1;
    }

    public void copyFrom(Checksums other) {
        count = other.count;
        sum = other.sum;
        weighted = other.weighted;
    }

    /** Puts right the one number that has changed, if one has. */
    public void mend(int[] numbers) {
        long plain = 0;
        long byPlace = 0;
        for (int i = count - 1; i >= 0; i--) {
            plain += numbers[i];
            byPlace += plain;
        }
        long change = plain - sum;
        if (count > 0 && change != 0 && (byPlace - weighted) % change == 0) {
            long place = (byPlace - weighted) / change - 1;
            if (place >= 0 && place < count) {
                numbers[(int) place] -= (int) change;
            }
        }
    }
}
