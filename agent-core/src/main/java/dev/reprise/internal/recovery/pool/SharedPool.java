package dev.reprise.internal.recovery.pool;

import dev.reprise.internal.base.hash.SealedRow;
import java.util.Arrays;

/**
 * The cores as all of an agent's threads know them. Each thread works on a {@link PoolCopy}, so that a recovery sees
 * nothing change under it, and can be replayed. Any thread.
 */
public final class SharedPool {
    final PoolRegister register;

    private final CorePool pattern;
    private volatile PoolCopy[] copies = {};

    /** @param pattern any pool of these cores */
    public SharedPool(CorePool pattern) {
        this.pattern = pattern.blankCopy();
        register = new PoolRegister(pattern.words());
    }

    /** Shares the pool that the agent starts with. */
    public PoolCopy first(CorePool pool) {
        PoolCopy copy = add(pool);
        copy.publish();
        return copy;
    }

    /** A copy for one more thread. It is blank until it first takes the news. */
    public PoolCopy another() {
        return add(pattern.blankCopy());
    }

    /** A copy of the pool as it was last published. */
    public CorePool latest() {
        CorePool copy = pattern.blankCopy();
        SealedRow row = new SealedRow(copy.words());
        if (read(row)) {
            copy.load(row.words, 0);
        }
        return copy;
    }

    /** The same as words. False if they are damaged. It allocates nothing. */
    public boolean read(SealedRow into) {
        register.read(into);
        return into.mend();
    }

    /** How many cores are healthy. It allocates nothing. */
    public int healthyCores() {
        return Integer.bitCount(register.healthy());
    }

    /** The cores on which other threads run their jobs, one bit each. */
    @SuppressWarnings("ReferenceEquality")
    int homesBeside(PoolCopy own) {
        int homes = 0;
        for (PoolCopy copy : copies) {
            homes |= copy != own && copy.hasJobs ? 1 << copy.home : 0;
        }
        return homes;
    }

    private synchronized PoolCopy add(CorePool pool) {
        PoolCopy[] more = Arrays.copyOf(copies, copies.length + 1);
        more[copies.length] = new PoolCopy(this, pool);
        copies = more;
        return more[more.length - 1];
    }
}
