package dev.reprise.postmortem.internal.format;

import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.internal.base.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table as people save it: with commas, semicolons or tabs, decimal commas beside the last two, any letter case or order
 * of columns, blank rows, and a title above the header.
 *
 * @param header each column's name as written, at the header's line
 * @param rows maps by the columns' names in normal form
 */
public record CsvFile(List<Setting> header, List<Setting> rows) {
    private static final int MOST_TITLE_LINES = 50;
    private static final int MOST_ROWS = 100_000;
    private static final int MOST_COLUMNS = 1_000;
    private static final Pattern FORMULA_START = Pattern.compile("[-=+@]");
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[-+](Infinity|[\\d.]+([eE][-+]?\\d+)?)");
    private static final Pattern DECIMAL_POINT = Pattern.compile("\\d\\.\\d");
    private static final Pattern SURE_POINT = Pattern.compile("\\b0\\.\\d|\\d\\.(\\d{1,2}|\\d{4,})(?!\\d)");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<![\\d.,])(\\d+),(\\d+)(?![\\d.,])");

    /**
     * @param known whether a name in normal form is one of the columns that are looked for
     * @param isText whether a column holds text, in which a comma is no decimal point
     */
    public static CsvFile read(Path file, Predicate<String> known, Predicate<String> isText) {
        List<String> lines = TextFile.read(file).lines().toList();
        int headerLine = -1;
        char delimiter = ',';
        long most = 0;
        for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES) && most < 3; i++) {
            for (char candidate : ",;\t".toCharArray()) {
                long found = Pattern.compile(String.valueOf(candidate))
                        .splitAsStream(lines.get(i).replace("\"", ""))
                        .limit(MOST_COLUMNS)
                        .map(CsvFile::name)
                        .filter(known)
                        .count();
                if (found > most) {
                    most = found;
                    headerLine = i;
                    delimiter = candidate;
                }
            }
        }
        if (headerLine < 0) {
            throw new IllegalArgumentException(file
                    + (String.join("", lines).isBlank()
                            ? " is empty"
                            : ":1: no line names a known column; the table needs a header"));
        }
        return parse(file, String.join("\n", lines.subList(headerLine, lines.size())), headerLine, delimiter, isText);
    }

    /** A column's name in normal form: {@code Period (µs)} is {@code period-us}. */
    public static String name(String written) {
        return Names.normal(written.replaceAll("[\\[\\]()]", " ").replaceAll("[µμ]", "u"));
    }

    /** Writes one row. A text that a spreadsheet would take for a formula gets an apostrophe in front. */
    public static String row(List<?> cells) {
        return cells.stream()
                .map(cell -> cell instanceof Number ? cell.toString() : cell(String.valueOf(cell)))
                .collect(Collectors.joining(","));
    }

    private static String cell(String text) {
        String safe = looksLikeFormula(text) ? '\'' + text : text;
        return safe.chars().anyMatch(character -> ",;\"\n\r\t".indexOf(character) >= 0)
                ? '"' + safe.replace("\"", "\"\"") + '"'
                : safe;
    }

    /** A spreadsheet skips leading spaces, and takes a signed number for a number. */
    private static boolean looksLikeFormula(String text) {
        return FORMULA_START.matcher(text.stripLeading()).lookingAt()
                && !SIGNED_NUMBER.matcher(text).matches();
    }

    private static CsvFile parse(Path file, String text, int linesBefore, char delimiter, Predicate<String> isText) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .get();
        List<Setting> header = new ArrayList<>();
        List<Setting> rows = new ArrayList<>();
        long line = linesBefore + 1L;
        // Where cells are between semicolons, a point is for thousands unless some number shows that it is not.
        boolean unsure = delimiter != ','
                && DECIMAL_POINT.matcher(text).find()
                && (DECIMAL_COMMA.matcher(text).find()
                        || (delimiter == ';' && !SURE_POINT.matcher(text).find()));
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                String place = file + ":" + line;
                line = linesBefore + parser.getCurrentLineNumber() + 1;
                if (rows.size() == MOST_ROWS || record.size() > MOST_COLUMNS) {
                    throw new IllegalArgumentException(
                            place + ": a table has at most " + MOST_ROWS + " rows and " + MOST_COLUMNS + " columns");
                } else if (header.isEmpty()) {
                    record.forEach(name -> header.add(Setting.of(place, "column", name)));
                    requireDistinct(header);
                } else {
                    row(place, header, record.toList(), delimiter != ',', unsure, isText)
                            .ifPresent(rows::add);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new IllegalArgumentException(
                    file + ":" + line + ": a quotation mark is not closed, or has text after it", e);
        }
        return new CsvFile(header.stream().filter(Setting::present).toList(), rows);
    }

    /** A cell with a decimal point, and without spaces between thousands. A mark that could be either is not guessed at. */
    private static String number(Setting cell, boolean decimalCommas, boolean unsure) {
        if (unsure && cell.text().matches("[1-9]\\d{0,2}[.,]\\d{3}(\\D.*)?")) {
            throw cell.refusal(
                    "may or may not be thousands; save the file without thousands separators, and with one kind of decimal mark");
        }
        String text = cell.text().replaceAll("(?<=\\d)[\u00a0\u202f](?=\\d{3}(?!\\d))", "");
        return decimalCommas ? DECIMAL_COMMA.matcher(text).replaceAll("$1.$2") : text;
    }

    private static void requireDistinct(List<Setting> header) {
        Set<String> names = new HashSet<>();
        for (Setting column : header) {
            if (column.present() && !names.add(name(column.text()))) {
                throw column.refusal("is there twice");
            }
        }
    }

    private static Optional<Setting> row(
            String place,
            List<Setting> header,
            List<String> cells,
            boolean decimalCommas,
            boolean unsure,
            Predicate<String> isText) {
        Map<String, Setting> entries = new LinkedHashMap<>();
        for (int i = 0; i < cells.size(); i++) {
            String column = i < header.size() ? header.get(i).text() : "";
            String text = isText.test(name(column))
                    ? cells.get(i)
                    : number(Setting.of(place, column, cells.get(i)), decimalCommas, unsure);
            Setting cell = Setting.of(place, column, text);
            if (i >= header.size() && cell.present() && !cells.get(0).startsWith("#")) {
                throw cell.complaint("the row has more cells than the header"
                        + (decimalCommas ? "" : "; a decimal comma needs semicolons between the cells"));
            } else if (!column.isEmpty()) {
                entries.put(name(column), cell);
            }
        }
        long filled = entries.values().stream().filter(Setting::present).count();
        boolean comment =
                cells.get(0).startsWith("#") && (filled <= 1 || cells.get(0).startsWith("# "));
        boolean headerAgain = entries.entrySet().stream()
                .allMatch(entry -> name(entry.getValue().text()).equals(entry.getKey()));
        return filled == 0 || comment || headerAgain
                ? Optional.empty()
                : Optional.of(new Setting(place, "", "", List.of(), entries));
    }
}
