package dev.reprise.postmortem.internal.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/** An exporter whose format is lines of text. */
abstract class TextExporter extends Exporter {
    private final Writer out;

    TextExporter(Writer out) {
        this.out = out;
    }

    final void line(Object text) {
        try {
            out.append(String.valueOf(text)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
