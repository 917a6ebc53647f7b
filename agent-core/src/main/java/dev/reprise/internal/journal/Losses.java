package dev.reprise.internal.journal;

import dev.reprise.internal.base.text.Log;
import java.nio.file.Path;

/**
 * What the store has lost since it last marked a gap. It tells the log once when the trouble starts and once when it is over. No method
 * throws, and the counting allocates nothing. The drain thread only.
 */
final class Losses {
    private static final Log LOG = Log.of(Journal.class);

    private final Path root;
    private final JournalFeed feed;

    /** A GAP: how many records never got a sequence number, and how many got one but may not be on the disk. */
    private final long[] gap = {RecordType.GAP.about(0), 0, 0};

    private long lostInTrouble;
    private boolean inTrouble;
    private boolean told;

    Losses(Path root, JournalFeed feed) {
        this.root = root;
        this.feed = feed;
    }

    /** A record was not stored. */
    void dropped() {
        gap[1]++;
        count(1);
    }

    /** So many of the last frames may not be on the disk. */
    void doubt(long frames) {
        gap[2] += frames;
        count(frames);
    }

    /** The feed has counted these, but the journal does not show it yet. */
    void carry(long records) {
        gap[1] += records;
    }

    /** The sequence numbers start again, so none will be missing. */
    void renumber() {
        gap[1] += gap[2];
        gap[2] = 0;
    }

    boolean unmarked() {
        return gap[1] + gap[2] > 0;
    }

    long[] gap() {
        return gap;
    }

    void marked() {
        gap[1] = 0;
        gap[2] = 0;
    }

    void troubleWith(Throwable cause) {
        // A segment begins at a snapshot. After this first try it is left to the next regular one.
        if (!inTrouble) {
            feed.wantSnapshot();
        }
        inTrouble = true;
        try {
            if (!told) {
                LOG.warn(
                        "The journal in {} cannot be written: {}. Control goes on, and the loss is counted",
                        root,
                        cause.toString());
                told = true;
            }
        } catch (Throwable e) {
            // The heap may be full. The next failure, or the end of the trouble, is told instead.
        }
    }

    /** Records have reached the disk. */
    void troubleOver() {
        try {
            if (inTrouble) {
                LOG.info("The journal in {} is being written again, after a gap of {} records", root, lostInTrouble);
            }
        } catch (Throwable e) {
            // The count in health() says as much.
        }
        inTrouble = false;
        told = false;
        lostInTrouble = 0;
    }

    private void count(long records) {
        lostInTrouble += records;
        feed.lostOnDisk(records);
    }
}
