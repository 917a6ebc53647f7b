package dev.reprise.libraries;

import dev.reprise.Tick;
import it.unimi.dsi.fastutil.doubles.DoubleArrayFIFOQueue;
import it.unimi.dsi.fastutil.doubles.DoubleRBTreeSet;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import java.util.List;
import java.util.function.Supplier;

/** The primitive collections of fastutil, which keep their contents in transient fields. */
final class FastutilLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL = List.of(Backlog::new, Table::new, Tree::new);

    private FastutilLaws() {}

    /** Its array grows and shrinks. */
    static final class Backlog extends LibraryLaw {
        private final DoubleArrayFIFOQueue queue = new DoubleArrayFIFOQueue();

        @Override
        void feed(double value, Tick tick) {
            queue.enqueue(value + (queue.isEmpty() ? 0 : 0.5 * queue.lastDouble()));
            if (queue.size() > 40) {
                for (int i = 0; i < 35; i++) {
                    queue.dequeueDouble();
                }
            }
        }

        @Override
        double report() {
            return queue.firstDouble() + queue.lastDouble() + queue.size();
        }
    }

    /** Open addressing, with its order of use packed into an array of links. */
    static final class Table extends LibraryLaw {
        private final Int2DoubleLinkedOpenHashMap table = new Int2DoubleLinkedOpenHashMap(2);

        @Override
        void feed(double value, Tick tick) {
            int key = bucket(value, 40);
            table.putAndMoveToLast(key, value + 0.5 * table.get(key));
            if (table.size() > 14) {
                table.removeFirstDouble();
            }
        }

        @Override
        double report() {
            return inOrder(table.values());
        }
    }

    /** A threaded red-black tree, with scratch arrays that hold stale nodes. */
    static final class Tree extends LibraryLaw {
        private final DoubleRBTreeSet tree = new DoubleRBTreeSet();

        @Override
        void feed(double value, Tick tick) {
            tree.add(value + 1e-3 * inOrder(tree));
            if (tree.size() > 20) {
                tree.remove(value > 0 ? tree.firstDouble() : tree.lastDouble());
            }
        }

        @Override
        double report() {
            return inOrder(tree);
        }
    }
}
