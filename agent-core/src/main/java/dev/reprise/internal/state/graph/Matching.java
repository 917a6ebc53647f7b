package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Pairs the records of an image with those of one that an instance has held, by their paths, so that a load can keep the instance's
 * own objects. Steady references are followed first: a final field says more about an object than a field that points now here, now
 * there. One thread at a time.
 */
final class Matching {
    private final Records own;
    /** For each wanted record, its partner among the instance's, or -1. */
    private int[] partners;

    private int[] queue;
    private boolean[] taken;
    private int queued;

    Matching(int capacity) {
        own = new Records(capacity);
        partners = new int[capacity];
        queue = new int[capacity];
        taken = new boolean[capacity];
    }

    void open(Records wanted, Image held) {
        own.read(held);
        if (partners.length < wanted.count() || taken.length < own.count()) {
            partners = new int[2 * Math.max(wanted.count(), own.count())];
            queue = new int[partners.length];
            taken = new boolean[partners.length];
        }
        Arrays.fill(partners, 0, wanted.count(), -1);
        Arrays.fill(taken, 0, own.count(), false);
        queued = 0;
    }

    int ownCount() {
        return own.count();
    }

    int partner(int record) {
        return partners[record];
    }

    void pair(int record, int partner) {
        if (partners[record] < 0 && !taken[partner]) {
            partners[record] = partner;
            taken[partner] = true;
            queue[queued++] = record;
        }
    }

    /** Pairs the roots, and all that can be reached alike from the pairs so far. */
    void spread(Records wanted, HandleTable handleTable, Snapshot held, Predicate<Shape> reusable) {
        pair(0, 0);
        int annex = annexOf(wanted);
        if (annex > 0 && annexOf(own) > 0) {
            pair(annex, annexOf(own));
        }
        for (int fixedShape = 0, others = 0; others < queued; ) {
            boolean first = fixedShape < queued;
            int record = queue[first ? fixedShape++ : others++];
            int partner = partners[record];
            for (int i = 0; i < wanted.references(record); i++) {
                int slot = own.type(partner).id == wanted.type(record).id ? i : -1;
                if (slot < 0
                        || slot >= own.references(partner)
                        || handleTable.members[held.handles[partner]].shape.isSteady(slot) != first) {
                    continue;
                }
                int child = wanted.target(record, i);
                int ownChild = own.target(partner, slot);
                if (child >= 0
                        && ownChild >= 0
                        && wanted.type(child).name.equals(own.type(ownChild).name)
                        && reusable.test(handleTable.members[held.handles[ownChild]].shape)) {
                    pair(child, ownChild);
                }
            }
        }
    }

    private static int annexOf(Records records) {
        for (int record = 1; record < records.count(); record++) {
            if (records.parent(record) < 0) {
                return record;
            }
        }
        return -1;
    }
}
