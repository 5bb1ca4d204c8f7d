package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.write.CellText;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a record whose values have their roles into activities. */
public final class ActivityMapper {
    /** Each edge of a record gets its own copy of the properties. */
    private static final long MAX_EXPANDED_CHARS = 32 << 20;

    private static final long PER_VALUE = 64;
    private static final Map<String, Op> SIGNS =
            Map.of("+", Op.ADD_EDGE, "+1", Op.ADD_EDGE, "-", Op.REMOVE_EDGE, "-1", Op.REMOVE_EDGE);

    private final Mapping mapping;
    private final EndIds ids;
    private final Target target;
    private final LongConsumer limits;
    /** Whether nothing in the options or the target can make more of a record than one activity. */
    private final boolean isPlain;

    /**
     * What the records are for, and what the first of them have shown.
     *
     * @param directed whether the graph is; an undirected record then gives an edge each way
     * @param ofIntervals whether the records are intervals, so that one without an {@code until} has no end
     * @param ofMoments whether timesets list moments
     */
    public record Target(
            TimeScale scale, boolean directed, boolean ofVertices, boolean ofIntervals, boolean ofMoments) {}

    public ActivityMapper(ReadOptions options, Target target) {
        mapping = options.mapping();
        ids = new EndIds(mapping);
        this.target = target;
        isPlain = mapping.labels().isEmpty()
                && mapping.separators().isEmpty()
                && !Boolean.TRUE.equals(mapping.numericIds())
                && !target.ofVertices
                && !target.ofIntervals;
        limits = options.limits().in(target.scale, mapping.times().zone());
    }

    /**
     * @param times reads a time, which may be empty
     * @throws BadInputException if the record cannot be read; it then gives nothing
     */
    public MappedRecord map(InputRecord record, ToLongFunction<String> times) {
        if (record.problem != null) {
            throw new BadInputException(record.problem);
        } else if (record.empty && record.replaced == null) {
            return MappedRecord.EMPTY;
        }
        String time = record.get(Role.TIME);
        if (isPlain && record.isSingle() && !Timesets.isOne(time)) {
            return new MappedRecord(List.of(single(record, times.applyAsLong(time))), List.of());
        }
        MappedRecord mapped = new MappedRecord(new ArrayList<>(1), new ArrayList<>(0));
        if (Timesets.isOne(time)) {
            List<Timesets.Spell> spells = Timesets.parse(time, target.ofMoments);
            requireSmall(
                    record,
                    (long) spells.size()
                            * ids.of(record, Role.SRC).size()
                            * ids.of(record, Role.DST).size());
            spells.forEach(spell -> addSpell(record, spell, times, mapped));
            return mapped;
        }
        boolean interval = record.openEnded
                || !record.get(Role.UNTIL).isEmpty()
                || (target.ofIntervals && record.get(Role.OP).isEmpty());
        addSpell(
                record,
                new Timesets.Spell(
                        time, record.startsAfterTime, interval ? record.get(Role.UNTIL) : null, record.endsAfterUntil),
                times,
                mapped);
        return mapped;
    }

    /** Whether {@link #map(PlainRows, int, TimeParser)} may be used. */
    public boolean takesPlainRows() {
        return isPlain;
    }

    /** The one activity of a plain row, or null if it has a problem, which mapping its record will report. */
    public @Nullable Activity map(PlainRows rows, int row, TimeParser times) {
        try {
            long time = rows.time(row, times);
            limits.accept(time);
            return new Activity(
                    time,
                    op(rows.op(row)),
                    rows.src(row),
                    rows.dst(row),
                    rows.label(row),
                    rows.weight(row),
                    Map.of(),
                    0);
        } catch (BadInputException problem) {
            return null;
        }
    }

    /** The short way, for the many records that are one activity with their ids as written. */
    private Activity single(InputRecord record, long time) {
        limits.accept(time);
        return new Activity(
                time,
                op(record.get(Role.OP)),
                record.get(Role.SRC),
                record.get(Role.DST),
                record.get(Role.LABEL),
                weight(record),
                record.properties,
                seq(record));
    }

    private void addSpell(InputRecord record, Timesets.Spell spell, ToLongFunction<String> times, MappedRecord into) {
        Op op = op(record.get(Role.OP));
        long time = times.applyAsLong(spell.time()) + (spell.startsAfterTime() ? 1 : 0);
        limits.accept(time);
        List<Activity> own =
                record.empty ? List.of() : op.isEdge() ? edges(record, op, time) : vertices(record, op, time);
        String until = Objects.requireNonNullElse(spell.until(), "");
        long end = until.isEmpty() ? Long.MAX_VALUE : times.applyAsLong(until) + (spell.endsAfterUntil() ? 1 : 0);
        if (record.replaced != null) {
            removeReplaced(
                    record.replaced,
                    own,
                    record.replaced.has(Role.TIME) ? times.applyAsLong(record.replaced.get(Role.TIME)) : time,
                    into);
        }
        if (record.isChangeEvent && end <= time) {
            // A row that is marked as deleted is written a moment after the time that it names.
            own.forEach(ended -> into.activities().add(removal(ended, end, ended.seq())));
            return;
        }
        into.activities().addAll(own);

        if (!mapping.labels().isEmpty()
                && (op == Op.ADD_EDGE || op == Op.ADD_VERTEX || op == Op.UPDATE_VERTEX)
                && !own.isEmpty()) {
            addLabels(record, own.get(0), into.activities());
        }
        if (!until.isEmpty()) {
            (op.isEdge() ? own : own.stream().limit(1).toList())
                    .forEach(added -> into.intervals().add(new MappedRecord.Interval(added, ending(added, end))));
        } else if (spell.until() != null && (op == Op.ADD_EDGE || op == Op.ADD_VERTEX)) {
            own.forEach(added -> into.intervals().add(new MappedRecord.Interval(added, null)));
        }
    }

    private void removeReplaced(InputRecord replaced, List<Activity> added, long time, MappedRecord into) {
        Set<List<String>> kept = added.stream().map(this::identity).collect(Collectors.toSet());
        edges(replaced, Op.REMOVE_EDGE, time).stream()
                .filter(old -> !kept.contains(identity(old)))
                .forEach(old -> into.activities().add(removal(old, time, old.seq())));
    }

    private List<Activity> edges(InputRecord record, Op op, long time) {
        if (!record.has(Role.DST)) {
            throw BadInputException.of(
                    "dst is empty; %s needs the ids of both ends, so add one, or name its field with {map=dst=NAME}.",
                    op);
        }
        List<String> sources = ids.of(record, Role.SRC);
        List<String> targets = ids.of(record, Role.DST);
        if (sources.size() > 1 && targets.size() > 1 && mapping.separators().size() < 2) {
            throw BadInputException.of(
                    "both of its ends hold several ids; if they pair up by position, write one record for each pair, and to join every source to every target, give {split=src=,} {split=dst=,}.");
        }
        requireSmall(record, (long) sources.size() * targets.size());
        String label = record.get(Role.LABEL);
        Double weight = weight(record);
        long seq = seq(record);
        List<Activity> edges = new ArrayList<>(1);
        for (String src : sources) {
            for (String dst : targets) {
                edges.add(new Activity(time, op, src, dst, label, weight, record.properties, seq));
                if (record.undirected && target.directed && !src.equals(dst)) {
                    edges.add(new Activity(time, op, dst, src, label, weight, record.properties, seq));
                }
            }
        }
        return edges;
    }

    /** A row of a file of vertices gives an activity for each of its labels. */
    private List<Activity> vertices(InputRecord record, Op op, long time) {
        List<String> labels = target.ofVertices ? labels(record) : List.of(record.get(Role.LABEL));
        List<Activity> all = new ArrayList<>();
        List<String> vertices =
                target.ofVertices ? List.of(ids.ofVertex(record.get(Role.SRC))) : ids.of(record, Role.SRC);
        requireSmall(record, vertices.size());
        for (String id : vertices) {
            for (int i = 0; i < labels.size(); i++) {
                all.add(new Activity(
                        time,
                        op,
                        id,
                        record.get(Role.DST),
                        labels.get(i),
                        weight(record),
                        i == 0 ? record.properties : Map.of(),
                        seq(record)));
            }
        }
        return all;
    }

    /**
     * Labels the ends by updates that follow the addition. An update creates no vertex, so a view that drops the contact
     * drops its ends too; and for the same reason, each contact needs its own.
     */
    private void addLabels(InputRecord record, Activity added, List<Activity> into) {
        long seq = added.seq() == Long.MAX_VALUE ? added.seq() : added.seq() + 1;
        for (Role end : added.op().isEdge() || target.ofVertices ? Role.ENDS : List.of(Role.SRC)) {
            String label = mapping.label(end);
            for (String id : label.isEmpty()
                    ? List.<String>of()
                    : target.ofVertices ? List.of(added.src()) : ids.of(record, end)) {
                if (id.startsWith(label + ":")) {
                    into.add(new Activity(added.time(), Op.UPDATE_VERTEX, id, "", label, null, Map.of(), seq));
                }
            }
        }
    }

    private List<String> identity(Activity edge) {
        boolean swapped = !target.directed && edge.src().compareTo(edge.dst()) > 0;
        return swapped ? List.of(edge.dst(), edge.src(), edge.label()) : List.of(edge.src(), edge.dst(), edge.label());
    }

    private Op op(String text) {
        if (text.isEmpty()) {
            return target.ofVertices ? Op.ADD_VERTEX : Op.ADD_EDGE;
        }
        try {
            return text.length() <= 2 && SIGNS.containsKey(text) ? SIGNS.get(text) : Op.parse(text);
        } catch (BadInputException e) {
            throw BadInputException.of(
                    e,
                    "%s is not an operation; use +, - or one of %s, or give {map=op=} if it is something else.",
                    quote(text),
                    List.of(Op.values()));
        }
    }

    /** One label, or those of an array. No label at all is the empty one. */
    private static List<String> labels(InputRecord record) {
        List<String> labels = record.list(Role.LABEL);
        if (labels == null) {
            labels = JsonLists.parse(record.get(Role.LABEL))
                    .map(list -> list.stream().map(WrittenNumber::textOf).toList())
                    .orElse(List.of(record.get(Role.LABEL)));
        }
        return labels.isEmpty() ? List.of("") : labels;
    }

    private static Activity ending(Activity added, long time) {
        if (added.op() != Op.ADD_EDGE && added.op() != Op.ADD_VERTEX) {
            throw new BadInputException("until goes with an addition, not with " + added.op() + "; leave it empty.");
        } else if (time < added.time()) {
            throw new BadInputException("until is before the time of the addition; fix one of them.");
        }
        // The removal sorts before other rows of its time, so an interval may start where another ends, in any row
        // order.
        return removal(
                added, time, time > added.time() && added.seq() > Long.MIN_VALUE ? added.seq() - 1 : added.seq());
    }

    private static Activity removal(Activity of, long time, long seq) {
        Op op = of.op().isEdge() ? Op.REMOVE_EDGE : Op.REMOVE_VERTEX;
        return new Activity(time, op, of.src(), of.dst(), op.isEdge() ? of.label() : "", null, Map.of(), seq);
    }

    private static @Nullable Double weight(InputRecord record) {
        String text = record.get(Role.WEIGHT);
        BigDecimal number = Decimals.parse(text);
        if (number == null && !text.isEmpty() && record.byPosition && !text.matches("(?i)[-+]?[\\d.,]+|na|nan|null")) {
            String order = TimeParser.looksLikeDate(text)
                    ? "src,dst,time,until"
                    : text.matches("[-+]") ? "src,dst,op,time" : "src,label,dst,time";
            throw BadInputException.of(
                    "the weight %s is not a number; if the third column is no weight, give the columns' roles, as in {columns=%s}.",
                    quote(text), order);
        } else if (number == null && !text.isEmpty()) {
            Message advice = !record.isTableRow
                    ? Message.of("or name another field with {map=weight=NAME}")
                    : Message.of("give {decimal-comma}, or give the columns other roles with {columns} or {map}");
            Message missing = Message.of(
                    text.matches("(?i)n/?a|nan|null|none|\\\\N")
                            ? " If it stands for no weight, give {missing=%s}."
                            : "",
                    MappingParameters.word(text));
            throw BadInputException.of(
                    "the weight %s is not a plain finite number; write one like 1234.5, %s.%s",
                    quote(text), advice, missing);
        }
        return number == null ? null : number.doubleValue();
    }

    private static long seq(InputRecord record) {
        String text = record.get(Role.SEQ);
        try {
            return text.isEmpty() ? 0 : Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw BadInputException.of(
                    e,
                    "the seq %s is not a whole number; give one or none, or {map=seq=} if it is something else.",
                    quote(text));
        }
    }

    private static void requireSmall(InputRecord record, long copies) {
        if (copies > 1) {
            long size = record.get(Role.LABEL).length();
            long chars = record.properties.entrySet().stream()
                    .mapToLong(each -> PER_VALUE
                            + each.getKey().length()
                            + CellText.of(each.getValue()).length())
                    .sum();
            if (copies * (PER_VALUE + size + chars) > MAX_EXPANDED_CHARS) {
                throw BadInputException.of(
                        "its %,d activities would have over %,d characters; split it into several records, or leave out large fields with {ignore}.",
                        copies, MAX_EXPANDED_CHARS);
            }
        }
    }
}
