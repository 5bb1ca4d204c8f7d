package dev.varve.queryjob.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.library.Algorithm;
import dev.varve.queryjob.Registry;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.Region;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One table of a graph. Its first column is its time. */
interface StoreTable {
    /** Receives rows, with a cell for each of the table's fields. */
    interface Rows {
        void accept(@Nullable Object... cells);
    }

    /**
     * What a statement needs of a table.
     *
     * @param columns the names of those that it reads; the cells of others may hold anything of their type
     * @param parallelism how many tasks there may be
     */
    record Scan(TableOptions options, Filters filters, Set<String> columns, int parallelism) implements Serializable {
        /** Those chosen that pass the filters. */
        Optional<Snapshots> snapshots(GraphView graph) {
            return options.when().snapshots(graph).only(filters::allowsTime);
        }
    }

    /** By name, with those of the algorithms, in which a hyphen becomes an underscore. */
    static Map<String, StoreTable> all(Registry registry) {
        Map<String, StoreTable> tables = new LinkedHashMap<>();
        tables.put("vertices", new VertexTable());
        tables.put("edges", new EdgeTable());
        tables.put("activities", new ActivityTable());
        for (Algorithm algorithm : registry.all()) {
            if (tables.put(algorithm.name().replace('-', '_'), new AlgorithmTable(algorithm)) != null) {
                throw new BadInputException(
                        "there is a table " + algorithm.name() + " already; give the program another name.");
            }
        }
        return tables;
    }

    static StoreTable of(TableOptions options) {
        Map<String, StoreTable> tables = all(options.registry());
        String name = options.required(TableOptions.TABLE);
        StoreTable table = tables.get(name.replace('-', '_'));
        if (table == null) {
            throw new BadInputException(
                    quote(name) + " is not a table; use one of " + String.join(", ", tables.keySet()) + ".");
        }
        return table;
    }

    /** A split's range of vertices, of which each task has one. */
    static Region sources(NumberedGraph graph, int split, int splits) {
        int[] bounds = graph.segments().split(0, graph.vertexCount(), splits, false);
        return Region.ALL.sources(bounds[split], bounds[split + 1]);
    }

    List<Field> fields();

    /** The columns of ids whose filters make it read less. */
    Set<String> filteredIds();

    /**
     * Checks a scan, and says into how many parts it falls; at least one.
     *
     * @throws BadInputException if an option is wrong
     */
    default int splits(GraphView graph, Scan scan) {
        scan.options().parameters().keySet().stream().findFirst().ifPresent(key -> {
            throw new BadInputException(
                    scan.options().required(TableOptions.TABLE) + " has no option " + quote(key) + "; leave it out.");
        });
        graph.numbered().labelsOf(scan.options().when().narrowed(Snapshots.at(0), graph));
        return scan.parallelism();
    }

    /** Gives at least the split's rows that pass the filters. */
    void read(GraphView graph, Scan scan, int split, int splits, Rows rows);
}
