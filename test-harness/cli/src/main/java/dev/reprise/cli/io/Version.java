package dev.reprise.cli.io;

import java.util.Objects;
import picocli.CommandLine;

/** Which Reprise this is. */
public final class Version implements CommandLine.IVersionProvider {
    public static String number() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "(not packaged)");
    }

    @Override
    public String[] getVersion() {
        return new String[] {"reprise " + number()};
    }
}
