package dev.reprise.cli.io;

import dev.reprise.internal.journal.RunHeader;
import picocli.CommandLine;

/** Which Reprise this is. */
public final class Version implements CommandLine.IVersionProvider {

    @Override
    public String[] getVersion() {
        return new String[] {"reprise " + RunHeader.THIS_RELEASE};
    }
}
