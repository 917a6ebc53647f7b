package dev.reprise.internal.base.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Reads YAML into {@link Setting}s. Every value stays text until its key says what it is, and no tag builds anything. */
public final class YamlFile {
    private static final int MOST_DEPTH = 16;
    private static final int MOST_LINE = 20_000;

    private final Path file;
    private final Iterator<Event> events;
    private final Map<String, Setting> anchors = new HashMap<>();

    private YamlFile(Path file, String text) {
        this.file = file;
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(TextFile.MOST_BYTES + 1)
                .setBufferSize(1 << 16)
                .build();
        events = new ParserImpl(settings, new StreamReader(settings, text));
    }

    /** @throws IllegalArgumentException naming the file, the line and the cause */
    public static Setting read(Path file) {
        // Text pasted from a page has no-break spaces, which YAML would take for part of a key.
        String text = TextFile.read(file).replace('\u00a0', ' ');
        long longLine =
                text.lines().takeWhile(line -> line.length() <= MOST_LINE).count();
        if (longLine < text.lines().count()) {
            throw new IllegalArgumentException(file + ":" + (longLine + 1) + ": the line is longer than the limit of "
                    + MOST_LINE + " characters");
        }
        try {
            return new YamlFile(file, text).document();
        } catch (MarkedYamlEngineException e) {
            String tabs = e.getProblem().contains("TAB") ? "a tab cannot indent YAML; use spaces" : e.getProblem();
            throw new IllegalArgumentException(place(file, e.getProblemMark()) + ": " + tabs, e);
        } catch (ReaderException e) {
            long line = text.codePoints()
                            .limit(e.getPosition())
                            .filter(character -> character == '\n')
                            .count()
                    + 1;
            throw new IllegalArgumentException(file + ":" + line + ": it holds a control character", e);
        } catch (YamlEngineException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    private Setting document() {
        Setting found = Setting.of(file + ":1", "", "");
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                Setting next = node(events.next(), "", null, 0);
                if (found.present() && next.present()) {
                    throw next.complaint("a second document begins here; keep one in each file");
                }
                found = next.present() ? next : found;
            }
        }
        return found;
    }

    private Setting node(Event event, String key, @Nullable String keyPlace, int depth) {
        Setting here = Setting.of(keyPlace == null ? place(file, event.getStartMark()) : keyPlace, key, "");
        if (depth > MOST_DEPTH) {
            throw here.complaint("it is nested more than " + MOST_DEPTH + " deep");
        }
        if (event instanceof AliasEvent alias) {
            Setting original = anchors.get(alias.getAlias().getValue());
            if (original == null) {
                throw here.complaint("*" + alias.getAlias().getValue() + " refers to no earlier anchor");
            }
            return new Setting(here.place(), key, original.text(), original.items(), original.entries());
        }
        Setting node;
        if (event instanceof ScalarEvent scalar) {
            node = Setting.of(
                    here.place(),
                    key,
                    scalar.isPlain() && scalar.getValue().matches("~|null") ? "" : scalar.getValue());
        } else {
            node = event.getEventId() == Event.ID.SequenceStart ? sequence(here, depth) : mapping(here, depth);
        }
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
        return node;
    }

    private Setting sequence(Setting here, int depth) {
        List<Setting> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            items.add(node(event, here.key(), null, depth + 1));
        }
        return new Setting(here.place(), here.key(), "", items, Map.of());
    }

    private Setting mapping(Setting here, int depth) {
        Map<String, Setting> entries = new LinkedHashMap<>();
        Map<String, Setting> merged = new LinkedHashMap<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            Setting key = node(event, "a key", null, depth + 1);
            Setting value = node(events.next(), key.string(), key.place(), depth + 1);
            if (key.text().equals("<<")) {
                value.list().forEach(source -> source.entries().forEach(merged::putIfAbsent));
            } else if (entries.put(Names.normal(key.text()), value) != null) {
                throw key.complaint(key.text() + " is given twice");
            }
        }
        merged.forEach(entries::putIfAbsent);
        return new Setting(here.place(), here.key(), "", List.of(), entries);
    }

    private static String place(Path file, Optional<Mark> mark) {
        return file + ":" + mark.map(at -> at.getLine() + 1).orElse(1);
    }
}
