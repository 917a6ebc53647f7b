package dev.reprise.internal.state.code;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The classes that a law could hold: those that its code names, directly or through other classes, and their subclasses. A stored
 * image may ask for no other. One thread at a time.
 */
public final class Vocabulary {
    private static final int MOST_CLASSES = 20_000;

    private final @Nullable ClassLoader loader;
    private final Set<String> named = new HashSet<>();
    private final Deque<String> unread = new ArrayDeque<>();

    public Vocabulary(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    /** Adds a class that the law is known to hold. */
    public void add(String name) {
        // Reprise's own interfaces lead to the whole agent, of which a law holds nothing.
        if (!name.matches("dev\\.reprise\\.(ControlLaw|SavedState|Tick|Input|Output)") && named.add(name)) {
            unread.add(name);
        }
    }

    /** It reads class files only, and no more of them than it must. */
    public boolean has(String name) {
        Set<String> family = new HashSet<>(Set.of(name));
        addSupertypes(name, family);
        while (Collections.disjoint(named, family) && !unread.isEmpty() && named.size() < MOST_CLASSES) {
            ClassFile.of(unread.remove(), loader)
                    .ifPresent(file -> file.mentions().forEach(this::add));
        }
        return !Collections.disjoint(named, family);
    }

    /** The JDK's are left out: every class extends {@code Object}. */
    private void addSupertypes(String name, Set<String> family) {
        for (String parent :
                ClassFile.of(name, loader).map(ClassFile::supertypes).orElse(List.of())) {
            if (!ClassFile.isJdk(parent) && family.add(parent)) {
                addSupertypes(parent, family);
            }
        }
    }
}
