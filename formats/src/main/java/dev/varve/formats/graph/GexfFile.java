package dev.varve.formats.graph;

import dev.varve.formats.drawing.Drawing;
import dev.varve.formats.graph.Lifetimes.Interval;
import dev.varve.formats.graph.Lifetimes.Moment;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A GEXF file, static or dynamic. An edge exists only while both of its ends do. */
final class GexfFile implements GraphFile {
    private static final Set<String> WHOLE = Set.of("meta", "attributes", "node", "edge");

    /** By the class of element, and the attribute's id. */
    private final Map<String, Map<String, Attribute>> attributes =
            Map.of("node", new LinkedHashMap<>(), "edge", new LinkedHashMap<>());

    private final NodeNames names;
    private final Lifetimes lifetimes;
    /** The nodes that have times, without any values but their labels. */
    private final Map<String, XmlElement> dynamicNodes = new HashMap<>();

    private final Map<String, List<Interval>> nodeLifetimes = new HashMap<>();
    private String edgeType = "";
    /** Whether Varve wrote the file, so that no attribute has a role except the weight and the labels. */
    private boolean own;

    private record Attribute(
            String name, String type, @Nullable String fallback) {}

    GexfFile(XmlReader xml, ReadOptions options, Consumer<Message> notes) throws IOException {
        names = new NodeNames(options, "");
        lifetimes = new Lifetimes(options.mapping().times().zone());
        for (XmlElement element = xml.next(WHOLE); element != null; element = xml.next(WHOLE)) {
            try {
                scan(element);
            } catch (BadInputException e) {
                throw BadInputException.of(e, "on line %d, %s", element.line(), e.message());
            }
        }
        names.finish(notes);
        dynamicNodes.forEach((id, node) -> nodeLifetimes.put(id, lives(node)));
        dynamicNodes.clear();
    }

    @Override
    public RowSource rows(TextFile file, boolean vertices) throws IOException {
        XmlReader xml = new XmlReader(file);
        return new QueuedRows(own && lifetimes.areCounters() ? TimeScale.TICKS : null, records -> {
            XmlElement next = xml.next(WHOLE);
            if (next != null) {
                withNested(next)
                        .filter(element -> element.name().equals(vertices ? "node" : "edge"))
                        .forEach(element -> records.accept(records(element).stream()));
            }
            return next != null;
        });
    }

    private void scan(XmlElement element) {
        switch (element.name()) {
            case "meta" -> {
                own = element.children("creator").anyMatch(creator -> Drawing.CREATOR.contentEquals(creator.text()));
                element.children("description")
                        .map(description -> description.text().toString())
                        .filter(text -> own && text.startsWith(Drawing.EMPTY_SNAPSHOTS))
                        .flatMap(text -> Stream.of(
                                text.substring(Drawing.EMPTY_SNAPSHOTS.length()).split(" ", -1)))
                        .forEach(lifetimes::noteTimestamp);
            }
            case "graph" -> edgeType = element.get("defaultedgetype");
            case "attributes" -> element.children("attribute").forEach(each -> declare(element.get("class"), each));
            case "node", "edge" -> {
                lifetimes.note(element);
                withNested(element).filter(each -> each.name().equals("node")).forEach(this::scanNode);
            }
            default -> {}
        }
    }

    private void declare(String domain, XmlElement attribute) {
        String title = attribute.get("title").isEmpty() ? attribute.get("id") : attribute.get("title");
        boolean weight = domain.equals("edge")
                && (attribute.get("id").equals("weight") || (!own && title.equalsIgnoreCase("weight")));
        boolean plain = !own || (domain.equals("node") && title.matches("(properties\\.)?labels"));
        String fallback = attribute
                .children("default")
                .map(child -> child.text().toString())
                .findFirst()
                .orElse(null);
        Optional.ofNullable(attributes.get(domain))
                .ifPresent(declared -> declared.put(
                        attribute.get("id"),
                        new Attribute(
                                weight ? "weight" : plain ? title : GraphRecords.asProperty(title),
                                attribute.get("type"),
                                fallback)));
    }

    private void scanNode(XmlElement node) {
        if (names.areWanted()) {
            names.add(node.get("id"), valuesAt(Lifetimes.BEFORE_ALL, constants(node), timelines(node)));
        }
        if (Lifetimes.hasTimes(node)) {
            List<XmlElement> labels = node.within("attvalues")
                    .filter(value -> attribute(node, value).name.equals("labels"))
                    .toList();
            XmlElement values = new XmlElement("attvalues", node.line(), Map.of(), node.text(), labels);
            List<XmlElement> spells = Stream.of(node.children("spells"), node.children("slices"), Stream.of(values))
                    .flatMap(kept -> kept)
                    .toList();
            dynamicNodes.put(
                    node.get("id"), new XmlElement("node", node.line(), node.attributes(), node.text(), spells));
        }
    }

    /** A vertex loses a label only by being removed, so it then starts a new life. */
    private List<Interval> lives(XmlElement node) {
        List<Interval> spans = new ArrayList<>();
        Moment from = Lifetimes.BEFORE_ALL;
        List<?> before = List.of();
        for (var change : timelines(node)
                .getOrDefault("labels", new TreeMap<>())
                .headMap(Lifetimes.AFTER_ALL)
                .entrySet()) {
            List<?> now = change.getValue().orElse("") instanceof List<?> labels ? labels : List.of();
            if (!now.containsAll(before)) {
                spans.add(new Interval(from, change.getKey()));
                from = change.getKey();
            }
            before = now;
        }
        spans.add(new Interval(from, Lifetimes.AFTER_ALL));
        return Lifetimes.common(lifetimes.of(node), spans);
    }

    /** An addition for each interval of the element's life, and an update wherever a value changes within it. */
    private List<InputRecord> records(XmlElement element) {
        boolean edge = element.name().equals("edge");
        List<Interval> life = edge ? lifetimes.of(element) : lives(element);
        for (String end : edge ? List.of("source", "target") : List.<String>of()) {
            life = Lifetimes.common(life, nodeLifetimes.getOrDefault(element.get(end), Lifetimes.ALWAYS));
        }
        if (life.isEmpty()) {
            return List.of(InputRecord.bad(
                    element.line(),
                    element.attributes(),
                    Message.of("it exists at no time, or at none at which both of its nodes do; fix their times.")));
        }
        Map<String, @Nullable Object> constants = constants(element);
        Map<String, NavigableMap<Moment, Optional<Object>>> timelines = timelines(element);
        List<InputRecord> records = new ArrayList<>();
        for (Interval interval : life) {
            Moment from = Collections.max(
                    List.of(interval.from(), lifetimes.earliest().orElse(Lifetimes.BEFORE_ALL)));
            Map<String, @Nullable Object> before = valuesAt(from, constants, timelines);
            records.add(addition(record(element, before, from), interval.until()));
            NavigableSet<Moment> changes = new TreeSet<>();
            timelines
                    .values()
                    .forEach(timeline -> changes.addAll(timeline.tailMap(from, false).keySet().stream()
                            .takeWhile(time -> time.isBefore(interval.until()))
                            .toList()));
            for (Moment change : changes) {
                Map<String, @Nullable Object> now = valuesAt(change, constants, timelines);
                if (!now.equals(before)) {
                    records.add(record(element, changed(before, now), change));
                    records.get(records.size() - 1).set(Role.OP, (edge ? Op.UPDATE_EDGE : Op.UPDATE_VERTEX).toString());
                }
                before = now;
            }
        }
        return records;
    }

    private InputRecord addition(InputRecord record, Moment until) {
        if (lifetimes.earliest().isPresent()) {
            record.set(Role.UNTIL, until.text());
            record.endsAfterUntil = until.after();
            record.openEnded = until.text().isEmpty();
        }
        return record;
    }

    private InputRecord record(XmlElement element, Map<String, @Nullable Object> values, Moment time) {
        String type = element.attributes().getOrDefault("type", edgeType);
        InputRecord record = element.name().equals("edge")
                ? names.edge(
                        element.line(), element.get("source"), element.get("target"), !type.equals("directed"), values)
                : GraphRecords.node(
                        element.line(), names.of(element.get("id")), names.others(element.get("id"), values));
        if (lifetimes.earliest().isPresent()) {
            record.set(Role.TIME, time.text());
            record.startsAfterTime = time.after();
        }
        return record;
    }

    /** The new values, with null for each property that has ended. */
    private static Map<String, @Nullable Object> changed(
            Map<String, @Nullable Object> before, Map<String, @Nullable Object> now) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>(now);
        for (String name : before.keySet()) {
            if (name.equals("weight")) {
                values.putIfAbsent(name, 1.0);
            } else if (!now.containsKey(name) && !name.equals("labels")) {
                values.put(name.startsWith(GraphRecords.asProperty("")) ? name : GraphRecords.asProperty(name), null);
            }
        }
        return values;
    }

    /** The values that hold unless an {@code attvalue} says otherwise. */
    private Map<String, @Nullable Object> constants(XmlElement element) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        for (Attribute attribute : declared(element).values()) {
            if (attribute.fallback != null) {
                values.put(attribute.name, GraphRecords.typed(attribute.fallback, attribute.type));
            }
        }
        String label = element.get("kind").isEmpty() ? element.get("label") : element.get("kind");
        if (!label.isEmpty()) {
            values.put("label", label);
        }
        if (!element.get("label").isEmpty() && !element.get("label").equals(label)) {
            values.put(GraphRecords.asProperty("label"), element.get("label"));
        }
        if (!element.get("weight").isEmpty()) {
            values.put("weight", GraphRecords.typed(element.get("weight"), "double"));
        }
        return values;
    }

    /** For each attribute, its value from each moment on. A value that starts later takes over from an earlier one. */
    private Map<String, NavigableMap<Moment, Optional<Object>>> timelines(XmlElement element) {
        Map<String, NavigableMap<Moment, Optional<Object>>> timelines = new LinkedHashMap<>();
        element.within("attvalues")
                .flatMap(value -> lifetimes.of(value).stream().map(interval -> Map.entry(interval, value)))
                .sorted(Comparator.comparing(entry -> entry.getKey().from()))
                .forEachOrdered(entry -> {
                    XmlElement value = entry.getValue();
                    Attribute attribute = attribute(element, value);
                    NavigableMap<Moment, Optional<Object>> timeline =
                            timelines.computeIfAbsent(attribute.name, same -> new TreeMap<>());
                    Optional<Object> afterwards = Optional.ofNullable(
                                    timeline.floorEntry(entry.getKey().until()))
                            .flatMap(Map.Entry::getValue);
                    timeline.subMap(
                                    entry.getKey().from(),
                                    true,
                                    Collections.max(List.of(
                                            entry.getKey().from(),
                                            entry.getKey().until())),
                                    false)
                            .clear();
                    timeline.put(
                            entry.getKey().from(),
                            Optional.ofNullable(GraphRecords.typed(value.get("value"), attribute.type)));
                    timeline.put(entry.getKey().until(), afterwards);
                });
        return timelines;
    }

    private static Map<String, @Nullable Object> valuesAt(
            Moment time,
            Map<String, @Nullable Object> constants,
            Map<String, NavigableMap<Moment, Optional<Object>>> timelines) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>(constants);
        timelines.forEach((name, timeline) -> Optional.ofNullable(timeline.floorEntry(time))
                .flatMap(Map.Entry::getValue)
                .ifPresent(value -> values.put(name, value)));
        return values;
    }

    private Attribute attribute(XmlElement element, XmlElement value) {
        String id = value.attributes().getOrDefault("for", value.get("id"));
        return declared(element).getOrDefault(id, new Attribute(id, id.equals("weight") ? "double" : "", null));
    }

    private Map<String, Attribute> declared(XmlElement element) {
        return attributes.getOrDefault(element.name(), Map.of());
    }

    /** A node may hold the nodes and edges of a cluster. */
    private static Stream<XmlElement> withNested(XmlElement element) {
        return Stream.concat(
                Stream.of(element),
                Stream.concat(element.within("nodes"), element.within("edges")).flatMap(GexfFile::withNested));
    }
}
