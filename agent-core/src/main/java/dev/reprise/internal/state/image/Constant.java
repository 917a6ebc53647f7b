package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Hashes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object graph that does not change, and so stands in images by its id alone. Immutable. */
public final class Constant {
    public final long id;
    /** Nothing may write it. */
    public final Image content;

    /** What an image calls each member, if that is not its place. Places differ between processes where order does. */
    private final long @Nullable [] keys;

    /** Nothing may read another image into them. */
    public final Records records;

    private final long[] sizes;
    private final long seal;

    /** @throws IllegalArgumentException if the content is malformed */
    public Constant(long id, Image content) {
        this.id = id;
        this.content = content;
        records = Records.of(content);
        seal = content.seal();
        sizes = records.subtreeWords();
        keys = records.unordered() ? new Digest(records.count()).keys(records) : null;
    }

    /** A constant whose id rests on its content and on a name, which tells it from others of equal content. */
    public static Constant named(String name, Image content) {
        return new Constant(Hashes.combine(Hashes.of(name), new Digest(0).portable(content)), content);
    }

    /** The one of some that has an id. It allocates nothing, as a dictionary's look-up may. */
    public static @Nullable Constant among(List<Constant> constants, long id) {
        for (int i = 0; i < constants.size(); i++) {
            if (constants.get(i).id == id) {
                return constants.get(i);
            }
        }
        return null;
    }

    /** Whether its content is undamaged. Every replica makes its own objects from that one copy. */
    public boolean isSound() {
        return content.seal() == seal;
    }

    public int objects() {
        return sizes.length;
    }

    /** The words of a record of the content, and of those first reached through it. */
    long wordsOf(int record) {
        return record < sizes.length ? sizes[record] : Long.MAX_VALUE;
    }

    /** What an image calls the object of one record of the content. */
    public long member(int record) {
        return keys == null ? record : keys[record];
    }

    /** The record of the content that holds a member, or a negative number. */
    public int record(long member) {
        for (int i = 0; keys != null && i < keys.length; i++) {
            if (keys[i] == member) {
                return i;
            }
        }
        return keys == null && member == (int) member ? (int) member : -1;
    }
}
