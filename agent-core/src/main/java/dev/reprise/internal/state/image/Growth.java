package dev.reprise.internal.state.image;

import java.util.HashSet;
import java.util.Set;

/** Finds the part of a state that has grown the most. */
public final class Growth {
    private Growth() {}

    /**
     * The record to blame for the size of an image: the deepest field's object that holds most of what was added.
     *
     * @param now may be cut short
     * @param cutAt the record that did not fit, and {@code cutWords} how many words it wanted
     */
    public static int record(Records now, int cutAt, long cutWords, Records before) {
        long[] sizes = now.subtreeWords();
        long[] earlierSizes = before.subtreeWords();
        for (int record = cutAt; record >= 0; record = now.parent(record)) {
            sizes[record] += cutWords;
        }
        Set<Type> passed = new HashSet<>();
        int record = 0;
        int earlier = before.count() > 0 ? 0 : -1;
        while (passed.add(now.type(record))) {
            boolean alike = earlier >= 0 && before.type(earlier).equals(now.type(record));
            long most = (sizes[record] - (alike ? earlierSizes[earlier] : 0)) / 3;
            int best = -1;
            for (int i = 0; i < now.references(record); i++) {
                int child = now.target(record, i);
                int was = alike && i < before.references(earlier) ? before.target(earlier, i) : -1;
                long growth =
                        child < 0 || now.parent(child) != record ? 0 : sizes[child] - (was < 0 ? 0 : earlierSizes[was]);
                if (growth > most && !passed.contains(now.type(child))) {
                    most = growth;
                    best = i;
                }
            }
            if (best < 0) {
                break;
            }
            earlier = alike && best < before.references(earlier) ? before.target(earlier, best) : -1;
            record = now.target(record, best);
        }
        return record;
    }
}
