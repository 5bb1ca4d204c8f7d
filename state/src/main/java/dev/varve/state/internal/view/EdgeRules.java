package dev.varve.state.internal.view;

import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.schemas.expression.Condition;
import dev.varve.schemas.expression.Scope;
import dev.varve.schemas.expression.Term;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Segments;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a view says about contacts and edges, compiled for one commit. Thread-safe. */
public final class EdgeRules {
    /** Keeps everything, with its own weight. */
    public static final EdgeRules ALL = new EdgeRules(null, List.of(), null, WeightRule.DEFAULT, null, false);

    /** Null for all. */
    private final @Nullable IntPredicate labels;

    private final List<String> columns;
    private final @Nullable Predicate<ActivityCursor> contacts;
    private final WeightRule weight;
    private final @Nullable Predicate<EdgeRow> edges;
    private final boolean canFail;

    private EdgeRules(
            @Nullable IntPredicate labels,
            List<String> columns,
            @Nullable Predicate<ActivityCursor> contacts,
            WeightRule weight,
            @Nullable Predicate<EdgeRow> edges,
            boolean canFail) {
        this.labels = labels;
        this.columns = columns;
        this.contacts = contacts;
        this.weight = weight;
        this.edges = edges;
        this.canFail = canFail;
    }

    /**
     * @param labels the view's labels, by number
     * @throws BadInputException if an expression has a mistake
     */
    public static EdgeRules compile(View view, IntPredicate labels, Segments history, TimeScale scale) {
        Condition where = Subject.CONTACT.parse(view.where());
        WeightRule weight = WeightRule.of(view);
        Condition whereEdge = Subject.EDGE.parse(view.whereEdge());
        List<String> columns = Stream.of(
                        Subject.CONTACT.properties(where),
                        Subject.EDGE.properties(whereEdge),
                        Stream.ofNullable(weight.property()).toList())
                .flatMap(List::stream)
                .distinct()
                .toList();
        ContactTimes times = new ContactTimes(scale, view.zone(), history.firstTime());
        return new EdgeRules(
                view.labels().isEmpty() ? null : labels,
                columns,
                where == null ? null : where.map(times::rewrite).compile(contactScope(history, times, columns)),
                weight,
                whereEdge == null ? null : whereEdge.compile(edgeScope(history, view.zone(), columns)),
                Stream.of(where, whereEdge).anyMatch(each -> each != null && each.canFail()));
    }

    /** The properties that a cursor must have as its {@link Region#columns}. */
    public List<String> columns() {
        return columns;
    }

    /** Whether a filter may throw. It must then be spared the contacts and states that no chosen snapshot holds. */
    public boolean canFail() {
        return canFail;
    }

    public WeightRule weight() {
        return weight;
    }

    /** Whether an edge's activity happened, as far as the labels and the filter on contacts say. */
    public boolean keeps(ActivityCursor activity) {
        return (labels == null || labels.test(activity.label()))
                && (contacts == null || activity.op() != Op.ADD_EDGE || contacts.test(activity));
    }

    /** Whether every activity happened. */
    public boolean keepsAll() {
        return labels == null && contacts == null;
    }

    /** Whether edges are weighed anew or filtered by their state. */
    public boolean needsState() {
        return filtersEdges() || weight.combinesContacts() || weight.property() != null;
    }

    public boolean filtersEdges() {
        return edges != null;
    }

    public boolean keeps(EdgeRow edge) {
        return edges == null || edges.test(edge);
    }

    /** A contact's own weight. */
    public static double weightOf(ActivityCursor contact) {
        return Double.isNaN(contact.weight()) ? 1 : contact.weight();
    }

    private static Scope<ActivityCursor> contactScope(Segments history, ContactTimes times, List<String> columns) {
        Function<List<String>, Term<ActivityCursor>> fields = path -> switch (path.get(0)) {
            case "src" -> contact -> history.vertices().name(contact.src());
            case "dst" -> contact -> history.vertices().name(contact.dst());
            case "label" -> contact -> history.labels().name(contact.label());
            case "weight" -> Term.numeric(EdgeRules::weightOf, EdgeRules::weightOf);
            default -> times.term(path);
        };
        return Subject.CONTACT.scope(times.zone(), fields, property -> {
            int index = columns.indexOf(property);
            return Term.numeric(
                    contact -> contact.column(index).value(contact.row()),
                    contact -> contact.column(index).exactNumber(contact.row()));
        });
    }

    private static Scope<EdgeRow> edgeScope(Segments history, ZoneId zone, List<String> columns) {
        Function<List<String>, Term<EdgeRow>> fields = path -> switch (path.get(0)) {
            case "src" -> edge -> history.vertices().name(edge.src);
            case "dst" -> edge -> history.vertices().name(edge.dst);
            case "label" -> edge -> history.labels().name(edge.label);
            default -> Term.numeric(edge -> Double.isNaN(edge.weight) ? null : edge.weight, edge -> edge.weight);
        };
        return Subject.EDGE.scope(zone, fields, property -> {
            int index = columns.indexOf(property);
            return Term.numeric(edge -> edge.properties[index].value(0), edge -> edge.properties[index].exactNumber(0));
        });
    }
}
