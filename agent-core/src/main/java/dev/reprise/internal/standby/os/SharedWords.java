package dev.reprise.internal.standby.os;

/** Words that several processes read and write. Once they are lost, a write does nothing and a read gives 0. Any thread. */
public interface SharedWords extends StoredWords {
    /** With acquire semantics. */
    long get(int at);

    /** With release semantics. */
    void set(int at, long word);

    void put(int at, long[] words, int length);

    boolean compareAndSet(int at, long expected, long word);

    /** Whether their file has been cut short or written over. */
    boolean isLost();
}
