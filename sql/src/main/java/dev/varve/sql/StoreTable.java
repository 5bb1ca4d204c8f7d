package dev.varve.sql;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.StoreView;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One table of a graph. Its first column is its time. */
interface StoreTable {

    /**
     * What a statement needs of a table.
     *
     * @param columns the columns that it reads; other columns may hold any value of their type
     * @param parallelism how many tasks there may be
     */
    record Scan(TableOptions options, Filters filters, Set<String> columns, int parallelism) implements Serializable {
        /** The chosen snapshots that pass the filters. Empty if none does. */
        Optional<Snapshots> snapshots(StoreView graph) {
            return options.when(graph).snapshots().only(filters::allowsTime);
        }
    }

    /** All tables by name. An algorithm's table has its name, with underscores for hyphens. */
    static Map<String, StoreTable> all(QueryCatalog catalog) {
        Map<String, StoreTable> tables = new LinkedHashMap<>();
        tables.put("vertices", new VertexTable());
        tables.put("edges", new EdgeTable());
        tables.put("activities", new ActivityTable());
        for (AlgorithmDefinition algorithm : catalog.all()) {
            if (tables.put(algorithm.name().replace('-', '_'), new AlgorithmTable(algorithm)) != null) {
                throw new BadInputException(
                        "there is a table " + algorithm.name() + " already; give the program another name.");
            }
        }
        return tables;
    }

    /** The range of source vertices that a split reads. */
    static Region sources(NumberedGraph graph, int split, int splits) {
        int[] bounds = graph.segments().split(0, graph.vertexCount(), splits, false);
        return Region.ALL.sources(bounds[split], bounds[split + 1]);
    }

    List<Column> fields();

    /** The options that the table has besides the connector's and the choice of snapshots. */
    default List<Parameter<?>> parameters() {
        return List.of();
    }

    /** The columns of ids, where the table has them, whose filters are pushed down. */
    default Set<String> filteredIds() {
        return Set.of("src", "dst", Column.VERTEX.name());
    }

    /**
     * Validates a scan, and returns its number of splits, which is at least one.
     *
     * @throws BadInputException if an option is wrong
     */
    default int splits(StoreView graph, Scan scan) {
        scan.options().arguments(parameters());
        graph.numbered()
                .labelsOf(scan.options().when(graph).narrowed(Snapshots.at(0)).view());
        return scan.parallelism();
    }

    /** Gives at least the split's rows that pass the filters, with properties as JSON text. */
    void read(StoreView graph, Scan scan, int split, int splits, RowConsumer rows);
}
