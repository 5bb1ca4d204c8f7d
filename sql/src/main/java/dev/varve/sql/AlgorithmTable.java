package dev.varve.sql;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.step.Selection;
import dev.varve.queries.catalog.AlgorithmRows;
import dev.varve.queries.catalog.Column;
import dev.varve.queries.catalog.Engines;
import dev.varve.queries.catalog.ResultSchema;
import dev.varve.queries.catalog.RowConsumer;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.store.StoreView;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An algorithm's results, as {@code run} gives them. Each split is a range of snapshots, computed within its task. */
record AlgorithmTable(AlgorithmDefinition algorithm) implements StoreTable {
    @Override
    public List<Column> fields() {
        return ResultSchema.of(algorithm, -1, 0).header();
    }

    @Override
    public List<Parameter<?>> parameters() {
        return algorithm.parameters();
    }

    /** None for pairs: selecting a vertex would also yield the pairs in which it comes second. */
    @Override
    public Set<String> filteredIds() {
        return algorithm.columns().get(0).type() == ResultColumn.Type.PARTNER ? Set.of() : Set.of(Column.VERTEX.name());
    }

    /** Tasks may share a heap, so there are several splits only if each one's share of it holds a whole batch. */
    @Override
    public int splits(StoreView graph, Scan scan) {
        AlgorithmRequest request = request(graph, scan).orElse(null);
        if (request == null
                || !request.computation().engines().contains(LocalEngine.NAME)
                || request.computation().lookBack() > 0) {
            return 1;
        }
        int batches = (request.snapshots().size() + Lanes.MAX_LANES - 1) / Lanes.MAX_LANES;
        int splits = Math.min(batches, scan.parallelism());
        return LocalEngine.holdsWholeBatch(request, engineSettings(scan, splits)) ? splits : 1;
    }

    @Override
    public void read(StoreView graph, Scan scan, int split, int splits, RowConsumer rows) {
        request(graph, scan).ifPresent(all -> {
            long size = all.snapshots().size();
            int first = (int) (size * split / splits);
            AlgorithmRequest own = all.part(first, (int) (size * (split + 1) / splits) - first);
            AlgorithmRows results = new AlgorithmRows(ResultSchema.of(algorithm, -1, 0), graph, rows, null);
            Engines.runner(engineSettings(scan, splits)).accept(own, results);
            results.finish();
        });
    }

    /** Empty if the filters leave no rows. */
    private Optional<AlgorithmRequest> request(StoreView graph, Scan scan) {
        Arguments arguments = scan.options().arguments(parameters());
        Optional<BitSet> wanted = scan.filters().vertices(Column.VERTEX.name(), graph.numbered());
        if (wanted.isPresent() && wanted.get().isEmpty()) {
            return Optional.empty();
        }
        Selection selection =
                algorithm.selection(wanted.map(set -> set.stream().toArray()).orElse(new int[0]), 0, null);
        AlgorithmRequest all =
                algorithm.request(graph, arguments, scan.options().when(graph).snapshots(), selection);
        return scan.snapshots(graph)
                .map(passing -> all.computation().lookBack() > 0
                        ? withLanesBefore(all, passing)
                        : new AlgorithmRequest(graph, all.computation(), passing, selection));
    }

    /** Adds the snapshots that the algorithm looks back at. Flink's own filter drops their rows. */
    private static AlgorithmRequest withLanesBefore(AlgorithmRequest all, Snapshots passing) {
        Snapshots times = all.snapshots();
        int first =
                Math.max(0, times.ceiling(passing.time(0)) - all.computation().lookBack());
        return all.part(first, times.ceiling(passing.last()) + 1 - first);
    }

    private static EngineSettings engineSettings(Scan scan, int splits) {
        int threads = Math.min(scan.parallelism(), Runtime.getRuntime().availableProcessors());
        long heap = scan.options()
                .number(TableOptions.HEAP)
                .orElse(Runtime.getRuntime().maxMemory());
        return new EngineSettings(Math.max(1, threads / splits), 0, true, heap / splits);
    }
}
