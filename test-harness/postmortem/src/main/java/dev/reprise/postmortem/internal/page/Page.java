package dev.reprise.postmortem.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One HTML file with everything in it. All text goes in through methods that escape it, and its content security policy
 * lets nothing load from anywhere.
 */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private static final int SHORT_CELL = 20;

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final ArrayNode charts = Json.MAPPER.createArrayNode();

    public Page(String title) {
        this.title = title;
        element("h1", "", title);
    }

    /** An element with text in it. A span between backticks is shown as code. */
    public Page element(String tag, String style, String text) {
        body.append('<')
                .append(tag)
                .append(style.isEmpty() ? "" : " class=\"" + style + '"')
                .append('>');
        body.append(inline(text)).append("</").append(tag).append(">\n");
        return this;
    }

    /** Text with no element of its own. */
    public Page text(String text) {
        body.append(inline(text));
        return this;
    }

    /** An element around whatever the content adds. */
    public Page within(String tag, Map<String, String> attributes, Runnable content) {
        body.append('<').append(tag);
        new TreeMap<>(attributes)
                .forEach((name, value) -> body.append(' ')
                        .append(name)
                        .append("=\"")
                        .append(escape(value))
                        .append('"'));
        body.append('>');
        content.run();
        body.append("</").append(tag).append('>');
        return this;
    }

    /**
     * A part that the reader can fold away. Its charts are drawn when it is first open.
     *
     * @param id empty for none
     */
    public Page fold(String id, String summary, boolean open, Runnable content) {
        Map<String, String> attributes = new HashMap<>(open ? Map.of("open", "") : Map.of());
        if (!id.isEmpty()) {
            attributes.put("id", id);
        }
        return within("details", attributes, () -> {
            element("summary", "", summary);
            content.run();
        });
    }

    public Page heading(String text) {
        return element("h2", "", text);
    }

    public Page subheading(String text) {
        return element("h3", "", text);
    }

    public Page note(String text) {
        return element("p", "note", text);
    }

    /** The lines in a box, the first as its headline. The tone is good, warn or bad. */
    public Page conclusion(String tone, List<String> lines) {
        body.append("<section id=\"conclusion\" class=\"").append(tone).append("\">\n");
        for (int i = 0; i < lines.size(); i++) {
            element("p", i == 0 ? "headline" : "", lines.get(i));
        }
        body.append("</section>\n");
        return this;
    }

    public Page table(TextTable table) {
        body.append("<div class=\"scroll\"><table>\n");
        List<List<String>> rows = table.rows();
        List<String> styles = IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> table.numeric(column) ? "number" : "")
                .toList();
        for (int row = 0; row < rows.size(); row++) {
            body.append("<tr>");
            for (int column = 0; column < styles.size(); column++) {
                String cell = rows.get(row).get(column);
                element(
                        row == 0 ? "th" : "td",
                        styles.get(column).isEmpty() && cell.length() < SHORT_CELL ? "short" : styles.get(column),
                        cell);
            }
            body.append("</tr>\n");
        }
        body.append("</table></div>\n");
        return this;
    }

    /** Adds a chart, and returns its description to fill in. charts.js lists the types and their fields. */
    public ObjectNode chart(String type, String caption) {
        body.append("<figure id=\"chart-").append(charts.size()).append("\">");
        element("figcaption", "", caption);
        body.append("</figure>\n");
        return charts.addObject().put("type", type);
    }

    public void write(Path file) throws IOException {
        String data = Json.MAPPER.writeValueAsString(charts).replace("<", "\\u003c");
        OutputFile.write(file, """
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,"><title>%s</title>
                <style>%s%s</style></head>
                <body><main>
                %s</main>
                <script id="charts" type="application/json">%s</script>
                <script>/* uPlot. %s */
                %s</script>
                <script>%s</script></body></html>
                """.formatted(
                        escape(title),
                        resource(UPLOT + "dist/uPlot.min.css"),
                        resource("page.css"),
                        body,
                        data,
                        resource(UPLOT + "LICENSE"),
                        resource(UPLOT + "dist/uPlot.iife.min.js"),
                        resource("charts.js") + resource("incidents.js")));
    }

    private static String inline(String text) {
        return escape(text).replaceAll("`([^`]+)`", "<code>$1</code>");
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
