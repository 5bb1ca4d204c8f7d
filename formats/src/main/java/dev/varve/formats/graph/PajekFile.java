package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.graph.Lifetimes.Interval;
import dev.varve.formats.graph.Lifetimes.Moment;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Pajek network. Arcs are directed and edges are not. Time marks such as {@code [2-5,8-*]} include both of their ends,
 * and what has none exists from the time 1 on.
 */
final class PajekFile implements GraphFile {
    private static final Pattern START =
            Pattern.compile("(?i)\\s*+(?:(?:%.*+|\\*network.*+)\\s*+){0,200}\\*vertices[ \\t]+\\d");
    private static final Pattern SECTION = Pattern.compile("(?i)\\*(\\w+)\\s*(?::\\s*(\\d+))?\\s*(.*)");
    private static final Pattern CELL = Pattern.compile("\"([^\"]*+)\"|(\\[[^\\]]*+]|\\S++)");
    private static final Pattern MARK = Pattern.compile("(\\d{1,15})(?:-(\\d{1,15}|\\*))?");
    /** Every declared vertex is added, so a larger number is refused unless the file has lines to match. */
    private static final long MAX_UNLISTED_VERTICES = 10_000_000;

    private final NodeNames names;
    private final BitSet listed = new BitSet();
    private final Map<String, List<Interval>> lifetimes = new HashMap<>();
    private int count;
    private boolean timed;

    /** A line of data, without its time marks. */
    private record Line(long number, String section, String relation, List<String> cells, String marks) {}

    PajekFile(TextFile file, ReadOptions options, Consumer<Message> notes) throws IOException {
        names = new NodeNames(options, "label");
        Lines lines = new Lines(file);
        long total = 0;
        for (Line line = lines.next(); line != null; line = lines.next(), total++) {
            timed |= !line.marks.isEmpty();
            if (line.section.equals("vertices")) {
                listed.set(vertex(line.cells.get(0), line));
                names.add(line.cells.get(0), attributes(line));
                if (!line.marks.isEmpty()) {
                    lifetimes.put(line.cells.get(0), lifetime(line));
                }
            }
        }
        if (count > MAX_UNLISTED_VERTICES + 2 * total) {
            throw new BadInputException(
                    "nearly all of the declared vertices are unused; correct the number after *Vertices.");
        } else if (listed.nextClearBit(1) <= count) {
            names.add(Integer.toString(listed.nextClearBit(1)), Map.of());
        }
        names.finish(notes);
    }

    static boolean isPajek(String sample) {
        return START.matcher(sample).lookingAt();
    }

    @Override
    public RowSource rows(TextFile file, boolean vertices) throws IOException {
        Lines lines = new Lines(file);
        int[] unlisted = {0};
        return new QueuedRows(TimeScale.TICKS, records -> {
            Line line = lines.next();
            if (line == null && vertices) {
                unlisted[0] = listed.nextClearBit(unlisted[0] + 1);
                line = unlisted[0] <= count
                        ? new Line(0, "vertices", "", List.of(Integer.toString(unlisted[0])), "")
                        : null;
            }
            if (line != null && line.section.equals("vertices") == vertices) {
                records.accept((vertices ? nodes(line) : edges(line)).stream());
            }
            return line != null;
        });
    }

    private List<InputRecord> nodes(Line line) {
        String id = line.cells.get(0);
        return during(
                lifetime(line), () -> GraphRecords.node(line.number, names.of(id), names.others(id, attributes(line))));
    }

    private List<InputRecord> edges(Line line) {
        boolean lists = line.section.endsWith("list");
        if (line.cells.size() < 2 && !lists) {
            return List.of(InputRecord.bad(
                    line.number, line.cells, Message.of("it has one vertex, and an edge needs two; fix the row.")));
        }
        String source = Integer.toString(vertex(line.cells.get(0), line));
        Map<String, @Nullable Object> attributes = lists ? new LinkedHashMap<>() : pairs(line.cells, 2);
        if (!lists && line.cells.size() > 2 && Decimals.parse(line.cells.get(2)) != null) {
            attributes.put("weight", line.cells.get(2));
        }
        if (!line.relation.isEmpty()) {
            attributes.put("label", line.relation);
        }
        List<InputRecord> records = new ArrayList<>();
        for (String cell : line.cells.subList(1, lists ? line.cells.size() : 2)) {
            String target = Integer.toString(vertex(cell, line));
            List<Interval> life = lifetime(line);
            for (String end : List.of(source, target)) {
                life = Lifetimes.common(life, lifetimes.getOrDefault(end, Lifetimes.ALWAYS));
            }
            if (life.isEmpty()) {
                records.add(InputRecord.bad(
                        line.number,
                        line.cells,
                        Message.of("it exists at no time at which both of its vertices do; fix their times.")));
            }
            records.addAll(during(
                    life, () -> names.edge(line.number, source, target, line.section.startsWith("edges"), attributes)));
        }
        return records;
    }

    private List<InputRecord> during(List<Interval> life, Supplier<InputRecord> maker) {
        List<InputRecord> records = new ArrayList<>();
        for (Interval interval : life) {
            InputRecord record = maker.get();
            if (timed) {
                record.set(
                        Role.TIME,
                        interval.from().text().isEmpty() ? "1" : interval.from().text());
                record.set(Role.UNTIL, interval.until().text());
                record.openEnded = interval.until().text().isEmpty();
            }
            records.add(record);
        }
        return records;
    }

    private static List<Interval> lifetime(Line line) {
        List<Interval> intervals = new ArrayList<>();
        for (String text : line.marks.isEmpty()
                ? new String[0]
                : line.marks.replaceAll("[\\[\\]\\s]", "").split(",", -1)) {
            Matcher mark = MARK.matcher(text);
            String last = !mark.matches() ? "" : Objects.requireNonNullElse(mark.group(2), mark.group(1));
            if (last.isEmpty() || (!last.equals("*") && Long.parseLong(last) < Long.parseLong(mark.group(1)))) {
                throw BadInputException.of(
                        "on line %d, %s is not a list of times; write one like [2-5,8-*].",
                        line.number, quote(line.marks));
            }
            intervals.add(new Interval(
                    moment(Long.parseLong(mark.group(1))),
                    last.equals("*") ? Lifetimes.AFTER_ALL : moment(Long.parseLong(last) + 1)));
        }
        return Lifetimes.merged(intervals);
    }

    private static Moment moment(long time) {
        return new Moment(BigDecimal.valueOf(time), false, Long.toString(time));
    }

    /** A vertex's label, and the attributes that NetworkX writes after its place and shape. */
    private static Map<String, @Nullable Object> attributes(Line line) {
        Map<String, @Nullable Object> attributes = pairs(line.cells, 2);
        if (line.cells.size() > 1) {
            attributes.put("label", line.cells.get(1));
        }
        return attributes;
    }

    /** The keys and values that follow any numbers and a shape. */
    private static Map<String, @Nullable Object> pairs(List<String> cells, int from) {
        List<String> rest = cells.stream()
                .skip(from)
                .dropWhile(cell -> Decimals.parse(cell) != null
                        || cell.matches("ellipse|box|diamond|triangle|cross|empty|house|man|woman"))
                .toList();
        Map<String, @Nullable Object> pairs = new LinkedHashMap<>();
        for (int i = 0; i + 1 < rest.size(); i += 2) {
            pairs.put(rest.get(i), new WrittenNumber(rest.get(i + 1), CellValues.PLAIN.typed(rest.get(i + 1))));
        }
        return pairs;
    }

    private int vertex(String cell, Line line) {
        if (!cell.matches("[1-9]\\d{0,8}") || Integer.parseInt(cell) > count) {
            throw BadInputException.of(
                    "on line %d, %s is not the number of one of the %d vertices; fix it.",
                    line.number, quote(cell), count);
        }
        return Integer.parseInt(cell);
    }

    /** The lines of data, each with its section. */
    private final class Lines {
        private final BoundedLineReader reader;
        private String section = "";
        private String relation = "";
        private boolean hasVertices;

        Lines(TextFile file) {
            reader = new BoundedLineReader(file.reader());
        }

        @Nullable
        Line next() throws IOException {
            for (String text = reader.next(); text != null; text = reader.next()) {
                if (text.strip().startsWith("*")) {
                    begin(text.strip());
                } else if (!text.isBlank() && !text.strip().startsWith("%")) {
                    return line(text);
                }
            }
            return null;
        }

        private Line line(String text) {
            List<String> cells = new ArrayList<>();
            String marks = "";
            for (Matcher cell = CELL.matcher(text); cell.find(); ) {
                boolean isMark = cells.size() > 1
                        && cell.group(2) != null
                        && cell.group(2).matches("\\[\\s*\\d.*");
                marks = isMark ? cell.group(2) : marks;
                if (!isMark) {
                    cells.add(Objects.requireNonNullElse(cell.group(1), cell.group(2)));
                }
            }
            if (cells.isEmpty() || section.equals("network")) {
                throw BadInputException.of("line %d is not part of a Pajek network; fix it.", reader.number());
            }
            return new Line(reader.number(), section, relation, cells, marks);
        }

        private void begin(String text) {
            Matcher start = SECTION.matcher(text);
            section = start.matches() ? start.group(1).toLowerCase(Locale.ROOT) : "";
            if (section.equals("vertices") && !hasVertices && start.group(3).matches("\\d{1,9}(\\s.*)?")) {
                hasVertices = true;
                count = Integer.parseInt(start.group(3).split("\\s", 2)[0]);
            } else if (section.matches("(arcs|edges)(list)?")) {
                String name = start.group(3).replaceFirst("^\"([^\"]*)\".*", "$1");
                relation = start.group(2) == null ? "" : name.isEmpty() ? start.group(2) : name;
            } else if (!section.equals("network") || hasVertices) {
                throw BadInputException.of(
                        "on line %d, %s starts %s; save one network with *Arcs or *Edges.",
                        reader.number(),
                        quote(text),
                        section.equals("matrix") ? "an adjacency matrix" : "a part that is not read");
            }
        }
    }
}
