package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A partition's selected results in lanes that are done. */
public final class Results {
    /** Up to this size of top, the best rows of all lanes are found in one pass and held together. */
    private static final int MAX_SHARED_TOP = 1 << 12;

    private final Batch batch;
    private final Step step;
    private final Selection selection;
    private final Step.Values[] columns;
    private final List<TopRows[]> best;

    Results(Batch batch, Step step, long lanes, Selection selection, WorkerPool workers) {
        this.batch = batch;
        this.step = step;
        this.selection = selection;
        columns = Stream.concat(Stream.<Step.Values>of(step::value), step.extraColumns().stream())
                .toArray(Step.Values[]::new);
        boolean shared = selection.vertices().length == 0 && selection.top() > 0 && selection.top() <= MAX_SHARED_TOP;
        // A row's lanes lie side by side, so one pass for all costs little more than one for a single lane.
        best = workers.map(shared ? workers.threads() : 0, part -> findBest(part, workers.threads(), lanes));
    }

    /** Writes a lane's rows: in order of vertex, or best first if the selection has a top. */
    public void write(int lane, RowSink sink) {
        double[] values = new double[columns.length];
        selection.keepTop(sink, rows -> {
            if (!best.isEmpty()) {
                best.forEach(part -> part[lane].writeTo(rows));
            } else if (selection.vertices().length > 0) {
                Arrays.stream(selection.vertices()).forEach(vertex -> offer(batch.ownRow(vertex), lane, values, rows));
            } else {
                for (int vertex = batch.partition().from();
                        vertex < batch.partition().to();
                        vertex++) {
                    offer(batch.rowOf()[vertex], lane, values, rows);
                }
            }
        });
    }

    public boolean converged(int lane) {
        return (step.unconverged() >>> lane & 1) == 0;
    }

    private TopRows[] findBest(int part, int parts, long lanes) {
        TopRows[] tops = new TopRows[batch.lanes()];
        Arrays.setAll(tops, lane -> new TopRows(selection));
        long rows = (long) batch.ownTo() - batch.ownFrom();
        int stop = batch.ownFrom() + (int) (rows * (part + 1) / parts);
        for (int row = batch.ownFrom() + (int) (rows * part / parts); row < stop; row++) {
            offer(row, lanes, tops);
        }
        return tops;
    }

    private void offer(int row, long lanes, TopRows[] tops) {
        Step.Values deciding = columns[selection.column()];
        for (long left = batch.presence()[row] & lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            if (tops[lane].wants(batch.vertices()[row], deciding.of(row, lane))) {
                offer(row, lane, new double[columns.length], tops[lane]);
            }
        }
    }

    private void offer(int row, int lane, double[] values, RowSink sink) {
        values[0] = row >= 0 && (batch.presence()[row] >>> lane & 1) != 0 ? step.value(row, lane) : Double.NaN;
        if (!Double.isNaN(values[0])) {
            for (int column = 1; column < columns.length; column++) {
                values[column] = columns[column].of(row, lane);
            }
            sink.accept(batch.vertices()[row], values);
        }
    }
}
