package dev.reprise.internal.runtime;

import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.standby.os.PairDirectory;
import dev.reprise.internal.standby.os.PairFiles;
import dev.reprise.internal.standby.os.Peer;
import dev.reprise.internal.standby.os.Postings;
import dev.reprise.internal.standby.os.SharedWords;
import dev.reprise.internal.standby.os.StoredWords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Processes, a clock and a standby directory. Each access to any of them is a step, at which something may happen to the process that makes it. */
final class SimulatedMachine {
    /** A killed process keeps its files for this long. */
    private static final long DYING_NANOS = 12_000_000;

    long now = 1_000_000_000;
    Node current;
    Runnable onStep = () -> {};
    Runnable onUnlink = () -> {};
    Consumer<Node> onKill = victim -> {};

    private final List<Node> nodes = new ArrayList<>();
    private final List<Hold> holds = new ArrayList<>();

    private final Map<String, long[]> posted = new TreeMap<>();
    private File pair;
    private File state;

    private static final class File {
        final long[] words;
        boolean cut;

        File(int size) {
            words = new long[size];
        }
    }

    Node spawn() {
        nodes.add(new Node((nodes.size() + 2L) << 32));
        return nodes.get(nodes.size() - 1);
    }

    void step() {
        if (current != null && !current.dead) {
            now += 200;
            onStep.run();
        }
    }

    void removeDirectory() {
        posted.clear();
        pair = null;
        state = null;
    }

    void leaveForeignState() {
        state = new File(64);
    }

    void removeState() {
        state = null;
    }

    void cutShort(boolean ofPair) {
        File file = ofPair ? pair : state;
        if (file != null) {
            file.cut = true;
        }
    }

    boolean isWhole() {
        return pair != null && state != null && !pair.cut && !state.cut;
    }

    /** One process. Its code runs on after its death, until the call returns, but nothing that it does then has any effect. */
    final class Node implements OperatingSystem, Peer, PairDirectory, Postings {
        final long identity;
        boolean dead;
        LongConsumer sleeping = nanos -> now += nanos;
        private long diedAt;
        private long afterlife;

        Node(long identity) {
            this.identity = identity;
        }

        void die() {
            diedAt = dead ? diedAt : now;
            dead = true;
        }

        @Override
        public long self() {
            return identity;
        }

        @Override
        public long boot() {
            return 1;
        }

        @Override
        public long scope() {
            return 1;
        }

        @Override
        public long place() {
            return 1;
        }

        @Override
        public long nanoTime() {
            step();
            afterlife += dead ? 100_000_000 : 0;
            return now + afterlife;
        }

        @Override
        public long wallClockMillis() {
            return now / 1_000_000;
        }

        @Override
        public void sleep(long nanos) {
            if (!dead) {
                sleeping.accept(nanos);
            }
        }

        @Override
        public Peer peer(long other) {
            return nodes.get((int) (other >>> 32) - 2);
        }

        @Override
        public PairDirectory claim(Path directory) {
            return this;
        }

        @Override
        public boolean cannotRun() {
            step();
            return dead;
        }

        @Override
        public boolean hasEnded() {
            return dead && now - diedAt >= DYING_NANOS;
        }

        @Override
        public void kill() {
            step();
            if (!current.dead && !dead) {
                onKill.accept(this);
            }
        }

        @Override
        public PairFiles open() throws IOException {
            live();
            pair = pair == null ? new File(PairFiles.PAIR_WORDS) : pair;
            holds.removeIf(hold -> hold.owner.hasEnded());
            return holds.stream().anyMatch(hold -> hold.file == pair && hold.joining) ? null : new Hold(this);
        }

        @Override
        public Postings postings() {
            return this;
        }

        @Override
        public void post(String name, long[] words) throws IOException {
            live();
            posted.put(name, words);
        }

        @Override
        public long[] read(String name) {
            step();
            return posted.get(name);
        }

        @Override
        public List<String> names() {
            return List.copyOf(posted.keySet());
        }

        @Override
        public void remove(String name) {
            step();
            posted.keySet().removeIf(each -> !dead && each.equals(name));
        }

        @Override
        public void close() {}

        private void live() throws IOException {
            step();
            if (dead) {
                throw new IOException("dead");
            }
        }
    }

    private final class Hold implements PairFiles {
        final Node owner;
        final File file = pair;
        final boolean alone = holds.stream().noneMatch(other -> other.file == pair);
        boolean joining = true;
        File stored;
        File draft;

        Hold(Node owner) {
            this.owner = owner;
            holds.add(this);
            if (alone && file.cut) {
                Arrays.fill(file.words, 0);
                file.cut = false;
            }
        }

        @Override
        public boolean wasAlone() {
            return alone;
        }

        @Override
        public long stranger() {
            return holds.stream()
                    .filter(other -> other.owner != owner && !other.owner.hasEnded())
                    .mapToLong(other -> other.owner.identity >>> 32)
                    .findAny()
                    .orElse(0);
        }

        @Override
        public SharedWords pair() {
            return new Words(file, owner);
        }

        @Override
        public StoredWords state() {
            stored = state;
            return stored == null ? null : mapState();
        }

        @Override
        public SharedWords mapState() {
            return new Words(stored, owner);
        }

        @Override
        public long freeBytes() {
            return 0;
        }

        @Override
        public SharedWords draftState(int size) {
            draft = new File(size);
            return new Words(draft, owner);
        }

        @Override
        public void installState() throws IOException {
            owner.live();
            state = draft;
            stored = draft;
        }

        @Override
        public boolean isStateInPlace() {
            return stored == state;
        }

        @Override
        public void deleteState() throws IOException {
            owner.live();
            state = null;
        }

        @Override
        public void joined() throws IOException {
            owner.live();
            joining = false;
        }

        @Override
        public boolean areInPlace() {
            step();
            return file == pair && stored == state;
        }

        @Override
        public void unlink() throws IOException {
            owner.live();
            onUnlink.run();
            pair = pair == file ? null : pair;
        }

        @Override
        public void close() {
            step();
            if (!owner.dead) {
                holds.remove(this);
            }
        }
    }

    private final class Words implements SharedWords {
        private final File file;
        private final Node owner;

        Words(File file, Node owner) {
            this.file = file;
            this.owner = owner;
        }

        @Override
        public long size() {
            return file.words.length;
        }

        @Override
        public long get(int at) {
            step();
            return file.cut ? 0 : file.words[at];
        }

        @Override
        public void get(long at, long[] into) {
            step();
            if (!file.cut) {
                System.arraycopy(file.words, (int) at, into, 0, into.length);
            }
        }

        @Override
        public void set(int at, long word) {
            if (mayWrite()) {
                file.words[at] = word;
            }
        }

        @Override
        public void put(int at, long[] words, int length) {
            if (length > 0 && mayWrite()) {
                System.arraycopy(words, 0, file.words, at, length / 2);
            }
            if (length > 0 && mayWrite()) {
                System.arraycopy(words, 0, file.words, at, length);
            }
        }

        @Override
        public boolean compareAndSet(int at, long expected, long word) {
            boolean won = mayWrite() && file.words[at] == expected;
            file.words[at] = won ? word : file.words[at];
            return won;
        }

        @Override
        public boolean isLost() {
            return file.cut;
        }

        private boolean mayWrite() {
            step();
            return !owner.dead && !file.cut;
        }
    }
}
