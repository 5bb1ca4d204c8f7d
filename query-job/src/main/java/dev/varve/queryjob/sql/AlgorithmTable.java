package dev.varve.queryjob.sql;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.Tuning;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Column;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.RowSink;
import dev.varve.algorithms.step.Selection;
import dev.varve.queryjob.Registry;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.replay.Lanes;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An algorithm's results, as {@code run} gives them. A split is a run of snapshots, which its task computes in process.
 */
record AlgorithmTable(Algorithm algorithm) implements StoreTable {
    @Override
    public List<Field> fields() {
        return Stream.concat(
                        Stream.of(Field.AS_OF, Field.VERTEX),
                        algorithm.columns().stream().map(Field::of))
                .toList();
    }

    /** Of pairs, a filter would also bring those that have the vertex second. */
    @Override
    public Set<String> filteredIds() {
        return algorithm.columns().get(0).type() == Column.Type.PARTNER ? Set.of() : Set.of(Field.VERTEX.name());
    }

    /** Several tasks may share a process, so there are several splits only if a batch is small beside the heap. */
    @Override
    public int splits(GraphView graph, Scan scan) {
        Optional<Analysis> analysis = analysis(graph, scan);
        if (analysis.isEmpty()
                || !(analysis.get().computation() instanceof Program program)
                || program.lookBack() > 0) {
            return 1;
        }
        int batches = (analysis.get().snapshots().size() + Lanes.MOST - 1) / Lanes.MOST;
        int splits = Math.min(batches, scan.parallelism());
        return LocalEngine.holdsWholeBatch(analysis.get(), tuning(scan, splits)) ? splits : 1;
    }

    @Override
    public void read(GraphView graph, Scan scan, int split, int splits, Rows rows) {
        analysis(graph, scan).ifPresent(all -> {
            long size = all.snapshots().size();
            int first = (int) (size * split / splits);
            Analysis own = all.part(first, (int) (size * (split + 1) / splits) - first);
            try (Engine engine = Registry.engine(own.computation(), false, tuning(scan, splits))) {
                engine.run(own, (time, converged) -> rowsOf(graph, time, converged, rows));
            }
        });
    }

    /** A table has no place for a warning. */
    private RowSink rowsOf(GraphView graph, long time, boolean converged, Rows rows) {
        if (!converged) {
            throw new BadInputException(algorithm.name() + " did not converge as of "
                    + graph.timeScale().format(time) + "; raise its option 'max-iterations'.");
        }
        return (vertex, values) ->
                rows.accept(Column.row(algorithm.columns(), time, vertex, values, graph.numbered(), Long::valueOf));
    }

    /** Empty if the filters leave no rows. */
    private Optional<Analysis> analysis(GraphView graph, Scan scan) {
        algorithm.requireKnown(scan.options().parameters());
        Optional<BitSet> wanted = scan.filters().vertices(Field.VERTEX.name(), graph.numbered());
        if (wanted.isPresent() && wanted.get().isEmpty()) {
            return Optional.empty();
        }
        Selection selection =
                algorithm.selection(wanted.map(set -> set.stream().toArray()).orElse(new int[0]), 0, null);
        Analysis all = algorithm.analysis(
                graph, scan.options().parameters(), scan.options().when().snapshots(graph), selection);
        return scan.snapshots(graph)
                .map(passing -> all.computation() instanceof Program program && program.lookBack() > 0
                        ? withLanesBefore(all, passing, program.lookBack())
                        : new Analysis(graph, all.computation(), passing, selection));
    }

    /** The filter that is left in the statement drops their rows. */
    private static Analysis withLanesBefore(Analysis all, Snapshots passing, int lookBack) {
        int first = Math.max(0, all.snapshots().ceiling(passing.time(0)) - lookBack);
        return all.part(first, all.snapshots().ceiling(passing.last()) + 1 - first);
    }

    private static Tuning tuning(Scan scan, int splits) {
        int threads = Math.min(scan.parallelism(), Runtime.getRuntime().availableProcessors());
        return new Tuning(
                Math.max(1, threads / splits),
                0,
                true,
                Objects.requireNonNullElse(
                                scan.options().number(TableOptions.HEAP),
                                Runtime.getRuntime().maxMemory())
                        / splits);
    }
}
