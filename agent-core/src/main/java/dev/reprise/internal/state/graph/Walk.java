package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads all that a root leads to into a snapshot, breadth first. It has no recursion, and stops at its limit. */
@SuppressWarnings("ReferenceEquality")
final class Walk extends Reader {
    /** The first record that could not be read, or -1; and whether the cause was the limit. */
    int trouble;

    boolean overLimit;
    final Snapshot into;

    private final HandleTable handleTable;
    /** For a walk of some of the root's fields alone. */
    private final @Nullable Shape fields;

    private final Consumer<HandleEntry> describe;
    private final Consumer<Object> freeze;
    private final Deque<Consumer<Walk>> deferred = new ArrayDeque<>(1);
    private final List<HandleEntry> views = new ArrayList<>(0);
    /** The record that is being read, and the word where it starts. */
    private int reading;

    private int start;
    private int last;

    /** @param freeze makes an object a constant */
    Walk(
            HandleTable handleTable,
            Snapshot into,
            @Nullable Shape fields,
            Consumer<HandleEntry> describe,
            Consumer<Object> freeze) {
        super(into.image, Graph.MOST_WORDS);
        this.fields = fields;
        this.handleTable = handleTable;
        this.into = into;
        this.describe = describe;
        this.freeze = freeze;
    }

    /** @param annex a second root, which is read last so that it names nothing that the first leads to */
    void run(Object root, @Nullable Object annex) {
        do {
            begin();
            into.sums.forget();
            try {
                number(root);
                if (fields != null) {
                    // A reference back to the root leads to all of it.
                    member().walk--;
                    fields.read(root, this);
                    reading++;
                }
                drain();
                number(annex);
                drain();
            } catch (Full e) {
                overLimit = true;
                cutShort();
            }
        } while (findOwners());
        into.sums.take(into.handles, into.count);
    }

    @Override
    long number(@Nullable Object object) {
        if (object == null) {
            return 0;
        }
        // Objects mostly come in the order of the last walk, and then none has to be looked up.
        HandleEntry member = handleTable.members[last].successor;
        if (member.object != object) {
            member = handleTable.admit(object);
            handleTable.members[last].successor = member;
        }
        last = member.handle;
        if (member.walk == handleTable.walk && member.hasIdentity) {
            member.aliasedIn = handleTable.walk;
            return member.number;
        }
        member.walk = handleTable.walk;
        if (into.count == into.handles.length) {
            into.handles = Arrays.copyOf(into.handles, 2 * into.count);
        }
        into.handles[into.count] = member.handle;
        member.number = ++into.count;
        return member.number;
    }

    @Override
    long numberOfConstant(@Nullable Object object) {
        if (object != null) {
            freeze.accept(object);
        }
        return number(object);
    }

    /** The number that this walk has given an object, or 0. */
    int numberSoFar(Object object) {
        HandleEntry member = handleTable.find(object);
        return member != null && member.walk == handleTable.walk && member.hasIdentity ? member.number : 0;
    }

    /** A member for an object, outside the handle table. */
    HandleEntry describe(Object object) {
        HandleEntry member = new HandleEntry(0);
        member.object = object;
        describe.accept(member);
        return member;
    }

    @Override
    HandleEntry member() {
        return handleTable.members[into.handles[reading]];
    }

    @Override
    int mark() {
        return into.count;
    }

    @Override
    void rewind(int mark) {
        while (into.count > mark) {
            // As if the walk before had met it, so that the handle table keeps it.
            handleTable.members[into.handles[--into.count]].walk = handleTable.walk - 1;
        }
    }

    @Override
    void defer(Consumer<Walk> rest) {
        deferred.add(rest);
        into.ranked = true;
    }

    @Override
    void closed() {
        trouble = trouble < 0 ? reading : trouble;
    }

    @Override
    void ownerWanted() {
        views.add(member());
    }

    private void begin() {
        handleTable.walk++;
        image.clear();
        into.count = 0;
        into.ranked = false;
        deferred.clear();
        trouble = -1;
        overLimit = false;

        reading = 0;
        last = 0;
    }

    private void drain() {
        while (reading < into.count || !deferred.isEmpty()) {
            for (; reading < into.count; reading++) {
                HandleEntry member = member();
                start = image.length;

                member.shape.read(member.object(), this);
            }
            if (!deferred.isEmpty()) {
                deferred.remove().accept(this);
            }
        }
    }

    /** Ends the image with a record that only marks the object that did not fit, so that its path can be told. */
    private void cutShort() {
        trouble = Math.min(reading, into.count - 1);
        image.length = start;
        int at = image.extend(Type.CONSTANT.fixedWords);
        image.words[at] = Type.CONSTANT.id;
        views.clear();
    }

    /** Returns whether there were views to find owners for, so that the walk must be made again. */
    private boolean findOwners() {
        boolean any = !views.isEmpty();
        for (int i = 0; i < views.size(); i++) {
            HandleEntry view = views.get(i);
            view.memo = ((ViewShape) view.shape).findOwner(view.object(), handleTable);
        }
        views.clear();
        return any;
    }
}
