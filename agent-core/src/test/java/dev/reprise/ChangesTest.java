package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Changes;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.store.Checksum;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a job's changes make of a store is what a walk of the whole graph finds. {@code -Dreprise.graphs=N} tries more seeds. */
class ChangesTest {
    static LongStream seeds() {
        return LongStream.range(0, 3 * Long.getLong("reprise.graphs", 4));
    }

    /** Long collections and arrays, edited in every way that a patch has a form for, and rings that are dropped whole. */
    static final class Editor implements ControlLaw {
        @Input(min = 0, max = 1_000_000)
        long input;

        @Output
        List<Link> newest = List.of();

        private final List<Object> list = new ArrayList<>();
        private final Deque<String> names = new ArrayDeque<>();
        private final TreeMap<Long, Link> history = new TreeMap<>();
        private final Map<String, Optional<Link>> byName = new HashMap<>();
        private final Link[] ring = new Link[50];
        private final double[] samples = new double[700];
        private long jobs;

        static final class Link {
            long value;
            Link next;
            Object other;
        }

        record Pair(Link link, String name) {}

        @Override
        public void step(Tick tick) {
            SplittableRandom random = new SplittableRandom(input);
            for (int edits = random.nextInt(1, 12); edits > 0; edits--) {
                edit(random, random.nextInt(4) == 0 ? random.nextInt(9) : 1);
            }
        }

        private void edit(SplittableRandom random, int times) {
            int kind = random.nextInt(13);
            for (int i = 0; i < times; i++) {
                String name = "n" + random.nextInt(60);
                Link some = ring[random.nextInt(ring.length)];
                switch (kind) {
                    case 0, 1 ->
                        list.add(random.nextInt(list.size() + 1), random.nextBoolean() ? name : new Pair(some, name));
                    case 2 ->
                        list.subList(Math.max(0, list.size() - (list.size() > 90 ? 60 : 1)), list.size())
                                .clear();
                    case 3 -> Collections.rotate(list, random.nextInt(-2, 3));
                    case 4 -> slide(names, name, random.nextBoolean());
                    case 5 -> history.put(jobs++, cycle(random));
                    case 6 -> history.headMap(jobs - random.nextInt(30, 60)).clear();
                    case 7 -> ring[random.nextInt(ring.length)] = random.nextInt(8) == 0 ? null : cycle(random);
                    case 8 -> samples[random.nextInt(samples.length)] = random.nextDouble();
                    case 9 -> System.arraycopy(samples, 0, samples, 1, random.nextInt(samples.length));
                    case 10 -> byName.put(name, Optional.ofNullable(some));
                    case 11 -> newest = some == null ? List.of() : List.of(some);
                    default -> ring[0] = pointTo(ring[0], some);
                }
            }
        }

        private static void slide(Deque<String> window, String name, boolean forwards) {
            if (forwards) {
                window.addLast(name);
            } else {
                window.addFirst(name);
            }
            if (window.size() > 45) {
                window.remove(forwards ? window.getFirst() : window.getLast());
            }
        }

        private static Link pointTo(Link from, Link to) {
            if (from != null) {
                from.other = to;
                from.value++;
            }
            return to;
        }

        private static Link cycle(SplittableRandom random) {
            Link first = new Link();
            first.value = random.nextLong();
            first.next = random.nextBoolean() ? first : new Link();
            first.next.next = first;
            return first;
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void onRandomGraphs(long seed) {
        assertThat(jobsThatLeftOnlyChanges(() -> new Jungle(seed), seed)).isGreaterThan(100);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void onLongCollections(long seed) {
        assertThat(jobsThatLeftOnlyChanges(Editor::new, seed)).isEqualTo(400);
    }

    private static int jobsThatLeftOnlyChanges(Supplier<ControlLaw> factory, long seed) {
        Mapping mapping = new Survey(factory, FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping();
        ReplicaSet replicas = new ReplicaSet(mapping, factory, 2, 0);
        replicas.keepChecksum();
        ObjectOutputs fromChanges = new ObjectOutputs(mapping.layout());
        ObjectOutputs fromWalk = new ObjectOutputs(mapping.layout());
        JobInputs job = mapping.newJob();
        SplittableRandom random = new SplittableRandom(seed);
        int changes = 0;
        for (job.number = 0; job.number < 400; job.number++) {
            job.inputs[0] = random.nextInt(1_000_000);
            if (random.nextInt(20) == 0) {
                replicas.run(1, job);
                replicas.discard(1);
            }
            assertThat(List.of(replicas.run(0, job), replicas.run(1, job))).containsOnly(RunEnd.COMPLETED);
            Image result = replicas.replica(0).image();
            if (!result.sameAs(replicas.replica(1).image())) {
                replicas.makeWhole(0);
                replicas.makeWhole(1);
            }
            changes += Changes.areIn(replicas.replica(0).image()) ? 1 : 0;
            Image walked = replicas.replica(0).wholeImage().copy();
            fromChanges.firstInvalid(replicas.replica(0).image());
            fromWalk.firstInvalid(walked);
            replicas.commit(replicas.all());

            assertThat(replicas.store(0).isSound() && replicas.store(1).isSound())
                    .as("job %d", job.number)
                    .isTrue();
            assertThat(replicas.verified().image.sameAs(walked))
                    .as("job %d", job.number)
                    .isTrue();
            assertThat(fromChanges.image.toArray()).isEqualTo(fromWalk.image.toArray());
            assertThat(replicas.checksum()).as("job %d", job.number).isEqualTo(Checksum.of(walked));
        }
        return changes;
    }

    static final class History implements ControlLaw {
        @Input(min = 0, max = 1)
        double level;

        @Output
        double oldest;

        private final TreeMap<Long, double[]> samples = new TreeMap<>();
        private final double[] ring;
        private long jobs;

        History(int length) {
            ring = new double[length];
            for (; jobs < length; jobs++) {
                samples.put(jobs, new double[] {(double) jobs});
            }
        }

        @Override
        public void step(Tick tick) {
            oldest = samples.pollFirstEntry().getValue()[0];
            ring[(int) (jobs % ring.length)] = level + 1;
            samples.put(jobs++, new double[] {level});
        }
    }

    @Test
    void aJobsChangesAreNoLongerForALongerHistory() {
        assertThat(wordsOfAJob(5_000)).isEqualTo(wordsOfAJob(50)).isLessThan(40);
    }

    private static int wordsOfAJob(int length) {
        Supplier<ControlLaw> factory = () -> new History(length);
        Mapping mapping = new Survey(factory, FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping();
        ReplicaSet replicas = new ReplicaSet(mapping, factory, 1, 0);
        for (int job = 0; job < 3; job++) {
            replicas.run(0, mapping.newJob());
            replicas.commit(1);
        }
        return replicas.committed().length;
    }
}
