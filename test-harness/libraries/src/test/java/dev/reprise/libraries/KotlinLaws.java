package dev.reprise.libraries;

import dev.reprise.Tick;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import kotlin.collections.ArrayDeque;
import kotlin.collections.MapsKt;
import kotlin.random.Random;
import kotlin.random.RandomKt;

/** Kotlin's standard library, called as its compiler would call it. */
final class KotlinLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL = List.of(Deque::new, BuiltMap::new, Dice::new);

    private KotlinLaws() {}

    /** Its own ring, in a subclass of the JDK's abstract list. It starts with an empty array that all share. */
    static final class Deque extends LibraryLaw {
        private final ArrayDeque<Double> deque = new ArrayDeque<>();

        @Override
        void feed(double value, Tick tick) {
            if (value > 0) {
                deque.addLast(value);
            } else {
                deque.addFirst(value);
            }
            if (deque.size() > 18) {
                deque.remove(9);
            }
        }

        @Override
        double report() {
            return inOrder(deque);
        }
    }

    /** The map behind {@code buildMap}, which leaves holes and compacts itself. */
    static final class BuiltMap extends LibraryLaw {
        private final Map<Integer, Double> map = MapsKt.createMapBuilder();

        @Override
        void feed(double value, Tick tick) {
            int key = bucket(value, 20);
            if (map.remove(key) == null) {
                map.put(key, value);
            }
        }

        @Override
        double report() {
            return inOrder(map.values());
        }
    }

    /** A seeded generator. */
    static final class Dice extends LibraryLaw {
        private final Random dice = RandomKt.Random(42);

        @Override
        void feed(double value, Tick tick) {
            dice.nextBytes(4 + 4 * bucket(value, 6));
        }

        @Override
        double report() {
            return dice.nextDouble();
        }
    }
}
