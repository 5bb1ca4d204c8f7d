package dev.varve.queryjob.question;

import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.library.Column;
import dev.varve.algorithms.step.RowSink;
import dev.varve.formats.write.RowWriter;
import dev.varve.formats.write.TimeCell;
import dev.varve.state.GraphView;
import it.unimi.dsi.fastutil.doubles.Double2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** Writes an algorithm's results: a row for each vertex or, for a distribution, for each value of one column. */
public final class AlgorithmRows implements ResultSink {
    private static final int TIMES_SHOWN = 5;

    private final RowShape shape;
    private final GraphView graph;
    private final RowWriter rows;
    private final Consumer<String> notices;

    private final Double2LongOpenHashMap counts = new Double2LongOpenHashMap();
    private final List<String> unconverged = new ArrayList<>();
    private Object asOf = "";

    public AlgorithmRows(RowShape shape, GraphView graph, RowWriter rows, Consumer<String> notices) {
        this.graph = graph;
        this.rows = rows;
        this.notices = notices;
        this.shape = shape;
    }

    @Override
    public RowSink snapshot(long time, boolean converged) {
        writeCounts();
        asOf = time(time);
        if (!converged) {
            unconverged.add(asOf.toString());
        }
        return shape.counted() >= 0
                ? (vertex, values) -> counts.addTo(values[shape.counted()] + 0.0, 1)
                : (vertex, values) ->
                        rows.write(Column.row(shape.columns(), asOf, vertex, values, graph.numbered(), this::time));
    }

    @Override
    public void notice(String sentence) {
        notices.accept(sentence);
    }

    /** To be called after the last snapshot. */
    public void finish() {
        writeCounts();
        rows.flush();
        if (!unconverged.isEmpty()) {

            notice(String.format(
                    Locale.ROOT,
                    "Warning: %s did not converge in %,d snapshot%s (%s%s); raise --max-iterations%s.",
                    shape.algorithm(),
                    unconverged.size(),
                    unconverged.size() == 1 ? "" : "s",
                    String.join(", ", unconverged.subList(0, Math.min(TIMES_SHOWN, unconverged.size()))),
                    unconverged.size() > TIMES_SHOWN ? ", ..." : "",
                    shape.hasTolerance() ? " or --tolerance" : ""));
        }
    }

    private void writeCounts() {
        DoubleStream values = Arrays.stream(counts.keySet().toDoubleArray()).sorted();
        if (shape.top() > 0) {
            values = values.boxed()
                    .sorted(Comparator.comparingLong(value -> -counts.get(value.doubleValue())))
                    .limit(shape.top())
                    .mapToDouble(value -> value);
        }
        values.forEachOrdered(value -> rows.write(
                asOf,
                shape.columns().get(shape.counted()).cell(value, graph.numbered(), this::time),
                counts.get(value)));
        counts.clear();
    }

    private Object time(long time) {
        return TimeCell.of(graph.timeScale(), time);
    }
}
