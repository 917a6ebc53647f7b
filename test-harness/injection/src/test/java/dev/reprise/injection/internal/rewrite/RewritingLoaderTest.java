package dev.reprise.injection.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The compiler does not follow a renaming into a string, and a stale name would silently leave a class unrewritten. */
class RewritingLoaderTest {
    private final ClassLoader loader = RewritingLoader.class.getClassLoader();

    @Test
    void everyClassThatItNamesExists() {
        assertThat(Stream.concat(RewritingLoader.COMPARING_AND_VOTING.stream(), Stream.of(RewritingLoader.ALU)))
                .allMatch(name -> loader.getResource(name.replace('.', '/') + ".class") != null);
    }

    @Test
    void everyPackageOfOursThatItSharesExists() {
        assertThat(RewritingLoader.SHARED)
                .filteredOn(prefix -> prefix.startsWith("dev.reprise."))
                .isNotEmpty()
                .allMatch(prefix -> loader.getResource(prefix.replace('.', '/')) != null);
    }
}
