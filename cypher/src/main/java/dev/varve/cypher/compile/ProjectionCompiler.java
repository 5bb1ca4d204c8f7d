package dev.varve.cypher.compile;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.cypher.compile.Variables.Variable;
import dev.varve.cypher.function.Aggregates;
import dev.varve.cypher.function.Type;
import dev.varve.cypher.runtime.Aggregation;
import dev.varve.cypher.runtime.Distinct;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.Page;
import dev.varve.cypher.runtime.Sink;
import dev.varve.cypher.runtime.Sort;
import dev.varve.cypher.runtime.Stages;
import dev.varve.cypher.syntax.Clause;
import dev.varve.cypher.syntax.Clause.Item;
import dev.varve.cypher.syntax.Form;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Term;
import dev.varve.schemas.expression.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles {@code WITH} and {@code RETURN}: group, project, drop repeats, sort, skip and limit, and then filter. */
final class ProjectionCompiler {
    private final QueryCompiler query;
    private final Compilation compilation;
    private final Clause.Projection clause;
    private final ExpressionCompiler input;
    private final List<Item> items = new ArrayList<>();
    private final Map<String, Variable> columns = new LinkedHashMap<>();

    ProjectionCompiler(QueryCompiler query, Clause.Projection clause) {
        this.query = query;
        this.clause = clause;
        compilation = query.compilation;
        input = query.expressions();
    }

    /** Returns the columns' names. */
    List<String> compile() {
        listItems();
        boolean groups = items.stream()
                .anyMatch(item -> !Trees.aggregates(item.expression()).isEmpty());
        Variables computed = groups ? aggregate() : project();
        if (clause.distinct() && !groups) {
            query.add(new Distinct(slotsOf(columns.values())), "Distinct", names());
        } else if (clause.distinct()) {
            query.add(new Distinct(slotsOf(columns.values())));
        }
        Set<String> changed = items.stream()
                .filter(item -> !item.name().equals(Trees.variable(item.expression())))
                .map(Item::name)
                .collect(Collectors.toSet());
        Variables after = (groups || clause.distinct()
                        ? computed.renaming(changed).hiding(input.variables)
                        : input.variables)
                .withAll(columns);
        Page page = new Page(count(clause.skip(), "SKIP", 0), count(clause.limit(), "LIMIT", Long.MAX_VALUE));
        if (!clause.order().isEmpty()) {
            sort(after, page);
        }
        if (clause.skip() != null || clause.limit() != null) {
            query.add(
                    page,
                    "Limit",
                    Stream.of(clause.skip(), clause.limit())
                            .filter(Objects::nonNull)
                            .map(Trees::text)
                            .collect(Collectors.joining(", then ")));
        }
        query.filter(new ExpressionCompiler(compilation, after), clause.where());
        query.variables = query.outer.withAll(columns);
        return List.copyOf(columns.keySet());
    }

    private void listItems() {
        if (clause.star()) {
            input.variables
                    .visible()
                    .forEach(name -> items.add(new Item(new Name(List.of(name), clause.position()), name, true)));
        }
        items.addAll(clause.items());
        if (items.isEmpty() && clause.returns()) {
            throw new ExpressionException(
                    clause.position(), "there are no variables for * to stand for; name one, as in MATCH (n).");
        }
        for (Item item : items) {
            int position = item.expression().position();
            Variable same = input.variables.get(Objects.toString(Trees.variable(item.expression()), " "));
            Variable column = compilation.newVariable(input.types.typeOf(item.expression()));
            if (!item.aliased() && !clause.returns()) {
                throw new ExpressionException(position, "an expression in WITH needs a name; add AS and one.");
            } else if (columns.put(
                            item.name(), new Variable(column.slot(), column.type(), same != null && same.neverNull()))
                    != null) {
                throw new ExpressionException(
                        position, "two columns are named " + quote(item.name()) + "; give one another name with AS.");
            }
        }
    }

    /** Returns what the later parts of the clause can see if the rows before it are gone. */
    private Variables project() {
        query.add(
                Stages.project(
                        input.compileAll(items.stream().map(Item::expression).toList()), slotsOf(columns.values())),
                "Project",
                names());
        Variables computed = query.outer;
        for (Item item : items) {
            computed = computed.computing(item.expression(), columnOf(item));
        }
        return computed;
    }

    /** Beside an aggregate, only keys that are variables or properties can be used, as in openCypher. */
    private Variables aggregate() {
        Map<Boolean, List<Item>> isKey = items.stream()
                .collect(Collectors.partitioningBy(
                        item -> Trees.aggregates(item.expression()).isEmpty()));
        List<Item> keys = requireNonNull(isKey.get(true));
        List<Item> others = requireNonNull(isKey.get(false));
        Variables grouped = query.outer.hiding(input.variables);
        for (Item key : keys) {
            grouped = key.expression() instanceof Name ? grouped.computing(key.expression(), columnOf(key)) : grouped;
        }
        List<Aggregation.Aggregate> aggregates = new ArrayList<>();
        List<Form.Aggregate> calls = others.stream()
                .flatMap(item -> Trees.aggregates(item.expression()).stream())
                .toList();
        for (Form.Aggregate call : calls) {
            if (call.nodes().stream().anyMatch(node -> Trees.isCall(node, "rand"))) {
                throw new ExpressionException(
                        call.position(), "an aggregate cannot hold rand(); compute that first with WITH.");
            } else if (!grouped.computed().containsKey(Trees.shape(call))) {
                Variable result = compilation.newVariable(input.types.typeOf(call));
                List<Term<Frame>> arguments =
                        Demands.countsRows(call, input.variables) ? List.of() : input.compileAll(call.operands());
                aggregates.add(
                        new Aggregation.Aggregate(arguments, Aggregates.of(call), result.slot(), call.position()));
                grouped = grouped.computing(call, result);
            }
        }
        query.add(
                new Aggregation(
                        input.compileAll(keys.stream().map(Item::expression).toList()),
                        slotsOf(keys.stream().map(this::columnOf).toList()),
                        aggregates,
                        calls.stream().anyMatch(call -> call.function().equals("collect"))),
                "Aggregate",
                names());
        others.forEach(item -> refuseAggregatesOfElements(item.expression()));
        query.add(Stages.project(
                new ExpressionCompiler(compilation, grouped)
                        .compileAll(others.stream().map(Item::expression).toList()),
                slotsOf(others.stream().map(this::columnOf).toList())));
        for (Item item : items) {
            boolean usable = clause.order().stream()
                            .allMatch(key -> Trees.aggregates(key.expression()).isEmpty()
                                    || key.expression() instanceof Form.Aggregate)
                    || !keys.contains(item);
            grouped = usable ? grouped.computing(item.expression(), columnOf(item)) : grouped;
        }
        return grouped;
    }

    private static void refuseAggregatesOfElements(Expression item) {
        for (Expression node : item.nodes()) {
            List<Expression> repeated = node instanceof Form.Comprehension each
                    ? List.of(each.test(), each.result())
                    : node instanceof Form.Reduce each ? List.of(each.step()) : List.of();
            if (repeated.stream().anyMatch(part -> !Trees.aggregates(part).isEmpty())) {
                throw new ExpressionException(
                        node.position(), "a comprehension cannot hold an aggregate; compute that first with WITH.");
            }
        }
    }

    private void sort(Variables after, Page page) {
        List<Expression> keys =
                clause.order().stream().map(Clause.SortKey::expression).toList();
        int[] keySlots = keys.stream()
                .mapToInt(key -> compilation.newVariable(Type.ANY).slot())
                .toArray();
        query.add(Stages.project(new ExpressionCompiler(compilation, after).compileAll(keys), keySlots));
        Set<String> filtered = Trees.variables(Stream.ofNullable(clause.where()));
        Stream<Variable> read = Stream.of(
                        columns.values().stream(),
                        filtered.stream().map(after::get).filter(Objects::nonNull),
                        after.computed().values().stream().map(Variables.Computed::value))
                .flatMap(each -> each);
        boolean[] descending = new boolean[keys.size()];
        IntStream.range(0, keys.size())
                .forEach(i -> descending[i] = clause.order().get(i).descending());
        int[] slots = IntStream.concat(IntStream.of(keySlots), read.mapToInt(Variable::slot))
                .distinct()
                .toArray();
        query.add(
                new Sort(slots, descending, page::end),
                clause.limit() == null ? "Sort" : "Keep the top",
                keys.stream().map(Trees::text).collect(Collectors.joining(", ")));
    }

    private ToLongFunction<Frame> count(@Nullable Expression given, String keyword, long otherwise) {
        if (given == null) {
            return frame -> otherwise;
        }
        ToLongFunction<@Nullable Object> checked = value -> {
            if (value instanceof Long count && count >= 0) {
                return count;
            }
            throw new ExpressionException(
                    given.position(), keyword + " is " + Values.describe(value) + "; give a whole number, 0 or more.");
        };
        if (Trees.nodes(given)
                        .anyMatch(node -> node instanceof Name name
                                && input.variables.get(name.path().get(0)) != null)
                || given.nodes().stream().anyMatch(Form.Subquery.class::isInstance)) {
            throw new ExpressionException(
                    given.position(), keyword + " cannot depend on the rows; give a number or a parameter.");
        }
        Term<Frame> term = new ExpressionCompiler(compilation, Variables.NONE).compile(given);
        if (term instanceof Term.Constant<Frame> constant) {
            long count = checked.applyAsLong(constant.constant());
            return frame -> count;
        }
        // Computed once, since sorting and limiting must agree on it.
        return frame -> frame.local(term, Long.class, () -> {
            frame.lanes = Sink.ALL;
            long count = checked.applyAsLong(term.value(frame));
            if (frame.lanes != Sink.ALL) {
                throw new ExpressionException(
                        given.position(), keyword + " cannot depend on the snapshot; give a number or a parameter.");
            }
            return count;
        });
    }

    private Variable columnOf(Item item) {
        return requireNonNull(columns.get(item.name()));
    }

    private String names() {
        return String.join(", ", columns.keySet());
    }

    private static int[] slotsOf(Collection<Variable> variables) {
        return variables.stream().mapToInt(Variable::slot).toArray();
    }
}
