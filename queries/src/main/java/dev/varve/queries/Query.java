package dev.varve.queries;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.EngineSettings;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.Engines;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.QueryContext;
import dev.varve.queries.catalog.QueryDefinition;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.state.GraphView;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm or a query of the catalogue, with its arguments. Names, parameters and columns are those of the command.
 * A query is immutable, so threads may share it.
 *
 * <pre>{@code
 * Query.named("pagerank").with("every", "7d").with("top", 5)
 *         .run(graph, row -> System.out.println(row.getString("vertex") + " " + row.getDouble("pagerank")));
 * }</pre>
 */
public final class Query {
    private static final System.Logger LOG = System.getLogger(Query.class.getName());

    private final QueryDefinition definition;
    private final Map<String, List<Object>> rawArguments;
    private final Arguments arguments;
    private final @Nullable Consumer<Message> warnings;

    private Query(
            QueryDefinition definition, Map<String, List<Object>> rawArguments, @Nullable Consumer<Message> warnings) {
        this.definition = definition;
        this.rawArguments = rawArguments;
        this.warnings = warnings;
        arguments = Arguments.bind(definition.name(), definition.parameters(), rawArguments);
    }

    /**
     * The algorithm or query with a name, such as {@code pagerank}, {@code neighbors} or {@code stats}.
     *
     * @param jars with your own programs, if the name is that of one
     * @throws BadInputException if the name is unknown; the message lists the names
     */
    public static Query named(String name, Path... jars) {
        List<QueryDefinition> all = new QueryCatalog(List.of(jars)).everything();
        QueryDefinition found = QueryCatalog.find(name, all, QueryDefinition::name, "an algorithm or a query");
        return new Query(found, Map.of(), null);
    }

    /**
     * This query with a parameter set to a value, or to several if it is repeatable.
     *
     * @param parameter a flag's name without its dashes
     * @param values strings as on the command line, or numbers, booleans and enum constants. A time may also be an
     *     {@link java.time.Instant} or a {@code long} as in {@link dev.varve.schemas.Activity#time}, and a duration a
     *     {@link java.time.Duration} or a {@link dev.varve.schemas.Span}. A collection counts as its elements.
     * @throws BadInputException if there is no such parameter, or a value does not fit it
     */
    public Query with(String parameter, Object... values) {
        List<Object> all = Stream.of(values).<Object>flatMap(Query::elements).toList();
        if (all.isEmpty() || all.stream().anyMatch(Objects::isNull)) {
            throw new BadInputException(quote(parameter) + " is given no value; give one, which for a switch is true.");
        }
        Map<String, List<Object>> changed = new HashMap<>(rawArguments);
        changed.put(parameter, all);
        return new Query(definition, changed, warnings);
    }

    /**
     * This query with a receiver for warnings. Without one, an algorithm that does not converge throws {@link
     * BadInputException}, and a warning about a view, such as of a name that no activity has, goes to the {@link System.Logger}.
     */
    public Query onWarning(Consumer<String> receiver) {
        return new Query(definition, rawArguments, message -> receiver.accept(message.toString()));
    }

    /** The names of the rows' columns, in order. */
    public List<String> columns() {
        return definition.header(arguments);
    }

    /**
     * Runs the query in this process, and passes on each row as it is found, on the calling thread.
     *
     * @throws BadInputException if an argument is missing, or does not suit the others or the graph
     */
    public void run(GraphView graph, Consumer<Row> receiver) {
        Consumer<Message> logged = message -> LOG.log(System.Logger.Level.WARNING, message.toString());
        definition.warnings(arguments, (StoreView) graph).forEach(warnings != null ? warnings : logged);
        List<Column> columns = definition.columns().apply(arguments);
        EngineSettings settings = new EngineSettings(Runtime.getRuntime().availableProcessors(), 0, true);
        RowConsumer rows = cells -> receiver.accept(new Row(columns, cells));
        QueryContext context = new QueryContext((StoreView) graph, arguments, rows, Engines.runner(settings), warnings);
        definition.body().accept(context);
    }

    /** As {@link #run}, with all rows in memory. */
    public List<Row> list(GraphView graph) {
        List<Row> rows = new ArrayList<>();
        run(graph, rows::add);
        return rows;
    }

    private static Stream<?> elements(Object value) {
        if (value instanceof long[] times) {
            return Arrays.stream(times).boxed();
        }
        return value instanceof Collection<?> several ? several.stream() : Stream.of(value);
    }
}
