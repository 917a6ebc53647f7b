package dev.reprise.internal.standby;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.Definitions;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * The definitions that let another process read one part's images. They are made again only when they change. One thread at a time.
 *
 * <pre>| a count, and the types | a count, and the constants that a new instance lacks |</pre>
 */
final class PartDefinitions {
    private static final int USUAL_CONSTANTS = 64;

    final RecordWriter words = new RecordWriter(1024);
    long seal;

    private final Image initial;
    private final Dictionary dictionary;

    /** The constants that were read last, which a dictionary alone does not keep. */
    private final List<Constant> lastRead = new ArrayList<>();

    // What the words were last made for.
    private final List<Constant> referred = new ArrayList<>(USUAL_CONSTANTS);
    private final List<Constant> defined = new ArrayList<>(USUAL_CONSTANTS);
    private int types = -1;
    private int typeWords;

    PartDefinitions(Image initial) {
        this.initial = initial;
        dictionary = initial.dictionary;
        define(List.of());
    }

    /** Makes the words those for images that refer to these constants. */
    void define(List<Constant> constants) {
        List<Type> all = dictionary.types();
        if (types == all.size() && referred.equals(constants)) {
            return;
        } else if (types != all.size()) {
            types = all.size();
            words.clear();
            words.put(types);
            for (int i = 0; i < types; i++) {
                Definitions.writeType(all.get(i), words);
            }
            typeWords = words.length();
        }
        referred.clear();
        defined.clear();
        for (int i = 0; i < constants.size(); i++) {
            referred.add(constants.get(i));
            need(constants.get(i));
        }
        words.truncate(typeWords);
        words.put(defined.size());
        for (int i = 0; i < defined.size(); i++) {
            words.put(defined.get(i).id).image(defined.get(i).content);
        }
        seal = Seal.of(words.words(), words.length());
    }

    /** Adds another process's definitions to the dictionary. */
    void learn(long[] definitions) {
        RecordReader in = RecordReader.of(definitions);
        for (long left = definitions.length == 0 ? 0 : in.word(); left > 0; left--) {
            dictionary.add(Definitions.readType(in));
        }
        lastRead.clear();
        for (long left = definitions.length == 0 ? 0 : in.word(); left > 0; left--) {
            long id = in.word();
            long[] content = in.sized();
            Constant known = dictionary.constant(id);
            lastRead.add(
                    known == null ? dictionary.add(new Constant(id, Image.restored(dictionary, 0, content))) : known);
        }
    }

    /** Each comes after those that it refers to. */
    private void need(Constant constant) {
        if (!initial.constants().contains(constant) && !defined.contains(constant)) {
            for (int i = 0; i < constant.content.constants().size(); i++) {
                need(constant.content.constants().get(i));
            }
            defined.add(constant);
        }
    }
}
