package dev.reprise.kernel.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds an order one piece at a time. Each piece in the {@link Network} knows how far it can move either way, so one look tells
 * whether another fits beside it, and a table of many thousands takes a moment. Only the order is settled, not the times.
 */
final class Insertion {
    /** A change of a piece costs about as much as this many looks at a gap. */
    private static final int CHANGE = 6;

    /** How many places that seemed to fit a job may try, for each of its pieces and producers. */
    private static final int TRIES = 64;

    /** How many parts of its period a task with a limit on jitter is tried in. */
    private static final int PHASES = 8;

    private final List<Demand> demands;
    private final long hyperperiod;
    private final Style style;
    private final Network network;
    private final Landmarks landmarks;
    private final boolean[] produces;

    /** For each task that is in, its jobs' pieces on its own core: the first, and the last. */
    private final List<List<Piece>> firsts = new ArrayList<>();

    private final List<List<Piece>> lasts = new ArrayList<>();

    /** For each core, the last piece that the present task has there. */
    private final Piece[] cursors;

    private long looks;
    private int triesLeft;

    /** Where in its window a piece is put. */
    enum Style {
        /** A first replica as early as fits, and a second as late. */
        APART,
        /** Every piece as early as fits, which packs tighter. */
        EARLY,
        /** Every piece where it leaves the most room. */
        ROOMY
    }

    Insertion(List<Demand> demands, int cores, long hyperperiod, Style style) {
        this.demands = demands;
        this.hyperperiod = hyperperiod;
        this.style = style;
        network = new Network(cores);
        landmarks = new Landmarks(cores, hyperperiod);
        cursors = new Piece[cores];
        produces = new boolean[demands.size()];
        demands.forEach(demand -> demand.feeds().forEach(feed -> produces[feed.producer()] = true));
        firsts.addAll(Collections.nCopies(demands.size(), List.of()));
        lasts.addAll(firsts);
    }

    /**
     * Adds every job of a task whose producers are in. False, with nothing changed, if this greedy search finds no place for one.
     *
     * @param cores its own, and then its partners
     */
    boolean add(int task, int[] cores) {
        Demand demand = demands.get(task);
        for (int part = 0; part < (demand.maxJitter() == Demand.ANY ? 1 : PHASES); part++) {
            if (addFrom(task, cores, demand.deadline() * part / PHASES)) {
                network.commit();
                landmarks.offer(lasts.get(task));
                return true;
            }
            network.undo(0);
        }
        return false;
    }

    Timetable timetable() {
        return new Timetable(network.byCore());
    }

    long work() {
        return looks + CHANGE * network.changes();
    }

    private boolean addFrom(int task, int[] cores, long leastPhase) {
        Demand demand = demands.get(task);
        Piece phase = Network.admit(Piece.instant(leastPhase, demand.deadline()));
        Arrays.setAll(cursors, network::head);
        firsts.set(task, new ArrayList<>());
        lasts.set(task, new ArrayList<>());
        for (int job = 0; job < hyperperiod / demand.period(); job++) {
            List<Piece> pieces = demand.pieces(task, job, cores);
            pieces.forEach(Network::admit);
            pieces.forEach(piece -> cursors[piece.core] = landmarks.advance(cursors[piece.core], piece));
            Piece first = pieces.get(0);
            triesLeft = TRIES * (pieces.size() + demand.feeds().size());
            if (!tieTogether(pieces) || !tieToPhase(first, phase, demand.maxJitter()) || !feed(pieces, 0)) {
                return false;
            }
            network.fold();
            pieces.forEach(piece -> cursors[piece.core] = piece);
            firsts.get(task).add(first);
            lasts.get(task).add(first.twin == null ? first : first.twin);
        }
        return true;
    }

    /** A visit ends with its job, also after a delay. */
    private boolean tieTogether(List<Piece> pieces) {
        Piece own = pieces.get(0);
        for (Piece piece : pieces) {
            long lag = own.length - piece.length;
            if (piece.visit > 0 && !(network.tie(own, piece, lag, true) && network.tie(piece, own, -lag, true))) {
                return false;
            }
        }
        return true;
    }

    /** Every job starts within the jitter after one phase of its period, which is itself free to move. */
    private boolean tieToPhase(Piece first, Piece phase, long maxJitter) {
        return maxJitter == Demand.ANY
                || (network.tie(phase, first, first.release, false)
                        && network.tie(first, phase, -first.release - maxJitter, false));
    }

    /** Chooses which job of this producer, and of each after it, a job takes its inputs from; and then places the job. */
    private boolean feed(List<Piece> pieces, int index) {
        Piece first = pieces.get(0);
        List<Demand.Feed> feeds = demands.get(first.task).feeds();
        if (index == feeds.size()) {
            return place(pieces, 0);
        }
        Demand.Feed feed = feeds.get(index);
        Demand producer = demands.get(feed.producer());
        boolean together = feed.waits() && first.release % producer.period() == 0;
        if (feed.maxAge() == Demand.ANY && !together) {
            return feed(pieces, index + 1);
        }
        // No job need be older than the last that was due by this one's release, which may be of the cycle before.
        long oldest = Math.floorDiv(first.release - (together ? 0 : producer.deadline()), producer.period());
        long newest = feed.maxAge() == Demand.ANY ? oldest : (first.deadline - 1) / producer.period();
        for (long job = oldest; job <= newest && triesLeft > 0; job++) {
            int place = Math.floorMod(job, firsts.get(feed.producer()).size());
            long cycleStart = job < 0 ? -hyperperiod : 0;
            Piece sensed = firsts.get(feed.producer()).get(place);
            Piece ended = lasts.get(feed.producer()).get(place);
            long lag = cycleStart + ended.length + (ended.core == first.core ? 0 : feed.pause());
            long reach = feed.maxAge() == Demand.ANY ? Demand.ANY : cycleStart + feed.maxAge();
            looks++;
            if (ended.earliest + lag > first.allowed || first.earliest - sensed.allowed > reach) {
                continue;
            }
            int mark = network.mark();
            if (network.tie(ended, first, lag, false)
                    && (reach == Demand.ANY || network.tie(first, sensed, -reach, false))
                    && feed(pieces, index + 1)) {
                return true;
            }
            network.undo(mark);
            triesLeft--;
        }
        return false;
    }

    /** Places this piece of a job and the rest: where the style wants it, or else in the first gap that works. */
    private boolean place(List<Piece> pieces, int index) {
        if (index == pieces.size()) {
            return true;
        }
        Piece piece = pieces.get(index);
        Piece cursor = piece.weight > 0 ? pieces.get(0) : cursors[piece.core];
        Piece wanted = wantedGap(piece, cursor);
        if (wanted == null || tryAfter(wanted, pieces, index)) {
            return wanted != null;
        }
        for (Piece before = cursor; triesLeft > 0 && mayFollow(piece, before); before = before.after) {
            if (!before.equals(wanted) && Network.room(piece, before) >= 0 && tryAfter(before, pieces, index)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Piece wantedGap(Piece piece, Piece cursor) {
        boolean late = style == Style.APART && piece.weight > 0 && !produces[piece.task];
        Piece best = null;
        long mostRoom = -1;
        for (Piece before = cursor; mayFollow(piece, before); before = before.after) {
            long room = Network.room(piece, before);
            if (room > mostRoom || (room >= 0 && late)) {
                best = before;
                mostRoom = room;
                if (style != Style.ROOMY && !late) {
                    break;
                }
            }
        }
        return best;
    }

    private boolean mayFollow(Piece piece, Piece before) {
        looks++;
        return !before.after.equals(before) && before.earliest + before.length <= piece.allowed;
    }

    private boolean tryAfter(Piece before, List<Piece> pieces, int index) {
        int mark = network.mark();
        if (network.link(pieces.get(index), before) && place(pieces, index + 1)) {
            return true;
        }
        network.undo(mark);
        triesLeft--;
        return false;
    }
}
