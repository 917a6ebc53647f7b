package dev.reprise.internal.recovery.pool;

import dev.reprise.internal.base.hash.SealedRow;

/** One thread's copy of the {@link SharedPool}. It takes in what the others have published, and publishes its own changes. */
public final class PoolCopy {
    public final CorePool pool;

    // Where this thread runs its jobs, if it has any. Other threads read these.
    volatile int home;
    volatile boolean hasJobs;

    private final SharedPool shared;
    private final PoolRegister register;
    private final PoolRegister.Writer writer;

    // What was last taken or published, from which this thread's changes count; and room to merge in.
    private final SealedRow base;
    private final SealedRow news;
    private final CorePool before;
    private final CorePool theirs;

    private long seen = PoolRegister.EMPTY;

    PoolCopy(SharedPool shared, CorePool pool) {
        this.shared = shared;
        this.pool = pool;
        register = shared.register;
        writer = register.newWriter();
        base = new SealedRow(pool.words());
        news = new SealedRow(pool.words());
        before = pool.blankCopy();
        theirs = pool.blankCopy();
        seal(pool, base);
    }

    /** Whether another thread has published since this one last looked. */
    public boolean hasNews() {
        return register.head() != seen;
    }

    /** Takes in what the others have published, and keeps this thread's own changes. */
    public void takeNews() {
        if (hasNews()) {
            seen = register.read(news);
            if (news.mend()) {
                theirs.load(news.words, 0);
                // With no sound base, this thread's changes cannot be told, and only its worse states are kept.
                before.load(base.mend() ? base.words : news.words, 0);
                pool.merge(before, theirs);
                seal(theirs, base);
            }
            showHome();
        }
    }

    /** Publishes the pool, merged with any news. */
    public void publish() {
        long head;
        do {
            takeNews();
            seal(pool, news);
            head = register.replace(seen, writer, news, pool.healthy());
        } while (head == PoolRegister.EMPTY);
        seen = head;
        System.arraycopy(news.words, 0, base.words, 0, news.wholeLength());
        showHome();
    }

    /** Has this thread's jobs run on these cores, as {@link CorePool#prefer} has it. */
    public void prefer(int rank, int partners) {
        pool.prefer(rank, partners);
        showHome();
        hasJobs = true;
    }

    /** This thread has no more jobs to run. Any thread. */
    public void leaveHome() {
        hasJobs = false;
    }

    /** The cores on which other threads run their jobs, one bit each. */
    public int othersHomes() {
        return shared.homesBeside(this);
    }

    private void showHome() {
        if (home != pool.home()) {
            home = pool.home();
        }
    }

    private static void seal(CorePool from, SealedRow row) {
        from.save(row.open(from.words()), 0);
        row.seal();
    }
}
