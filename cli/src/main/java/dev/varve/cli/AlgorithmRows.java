package dev.varve.cli;

import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.library.Algorithm;
import dev.varve.algorithms.library.Column;
import dev.varve.algorithms.step.RowSink;
import dev.varve.formats.write.RowWriter;
import dev.varve.state.GraphView;
import it.unimi.dsi.fastutil.doubles.Double2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Writes an algorithm's results: a row for each vertex or, for a distribution, for each value of one column. */
final class AlgorithmRows implements ResultSink {
    private static final int TIMES_SHOWN = 5;

    private final Console console;
    private final Algorithm algorithm;
    private final GraphView graph;
    private final RowWriter rows;
    /** The column whose values are counted, or -1. */
    private final int counted;

    private final Double2LongOpenHashMap counts = new Double2LongOpenHashMap();
    private final List<String> unconverged = new ArrayList<>();
    private Object asOf = "";

    AlgorithmRows(Console console, Algorithm algorithm, GraphView graph, int counted, RowWriter rows) {
        this.console = console;
        this.algorithm = algorithm;
        this.graph = graph;
        this.counted = counted;
        this.rows = rows;
    }

    static List<String> header(Algorithm algorithm, int counted) {
        boolean pairs = algorithm.columns().get(0).type() == Column.Type.PARTNER;
        return counted >= 0
                ? List.of("as_of", algorithm.columns().get(counted).name(), pairs ? "pairs" : "vertices")
                : Stream.concat(
                                Stream.of("as_of", "vertex"),
                                algorithm.columns().stream().map(Column::name))
                        .toList();
    }

    @Override
    public RowSink snapshot(long time, boolean converged) {
        writeCounts();
        asOf = OutputOptions.time(graph.timeScale(), time);
        if (!converged) {
            unconverged.add(asOf.toString());
        }
        return counted >= 0 ? (vertex, values) -> counts.addTo(values[counted] + 0.0, 1) : this::write;
    }

    @Override
    public void notice(String sentence) {
        console.say(sentence);
    }

    void finish() {
        writeCounts();
        rows.flush();
        if (!unconverged.isEmpty()) {
            console.say("Warning: " + algorithm.name() + " did not converge in "
                    + Console.count(unconverged.size(), "snapshot", "snapshots")
                    + " (" + String.join(", ", unconverged.subList(0, Math.min(TIMES_SHOWN, unconverged.size())))
                    + (unconverged.size() > TIMES_SHOWN ? ", ..." : "") + "); raise --max-iterations"
                    + (algorithm.parameters().stream()
                                    .anyMatch(each -> each.name().equals("tolerance"))
                            ? " or --tolerance."
                            : "."));
        }
    }

    private void write(int vertex, double[] values) {
        Object[] cells = new Object[2 + values.length];
        cells[0] = asOf;
        cells[1] = graph.numbered().id(vertex);
        for (int column = 0; column < values.length; column++) {
            cells[2 + column] = cell(column, values[column]);
        }
        rows.write(cells);
    }

    private void writeCounts() {
        Arrays.stream(counts.keySet().toDoubleArray())
                .sorted()
                .forEach(value -> rows.write(asOf, cell(counted, value), counts.get(value)));
        counts.clear();
    }

    private Object cell(int index, double value) {
        Column column = algorithm.columns().get(index);
        Object cell = column.cell(value, graph.numbered());
        return column.type() == Column.Type.TIME ? OutputOptions.time(graph.timeScale(), (Long) cell) : cell;
    }
}
