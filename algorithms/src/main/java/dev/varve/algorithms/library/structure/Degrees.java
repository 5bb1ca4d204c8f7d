package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import java.util.List;

/** Total, out- and in-degrees. In an undirected graph all three count the neighbours, and a loop counts once. */
public record Degrees() implements Program.Streaming {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "degree",
            "Count each vertex's arcs: total, outgoing and incoming.",
            List.of(ResultColumn.count("degree"), ResultColumn.count("out_degree"), ResultColumn.count("in_degree")),
            List.of(),
            "every=1mo distribution by=in_degree",
            context -> new Degrees());

    @Override
    public int bytesPerValue() {
        return 2 * Integer.BYTES;
    }

    @Override
    public Costs costs(double degree, boolean weighted) {
        return new Costs(8, 0, 4, 0, 15, 15, 0);
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        LaneInts out = LaneInts.degrees(batch, batch.arcs(), workers);
        return results(batch, out, batch.symmetric() ? out : LaneInts.degrees(batch, batch.inArcs(), workers));
    }

    @Override
    public Step stream(ArcStream arcs, WorkerPool workers) {
        Batch batch = arcs.batch();
        LaneInts out = new LaneInts(0, batch.rows(), batch.lanes());
        LaneInts in = new LaneInts(0, batch.rows(), batch.lanes());
        arcs.forEach((from, to, lanes, weight) -> {
            out.increment(from, lanes);
            in.increment(to, lanes);
        });
        return results(batch, out, in);
    }

    private static Step results(Batch batch, LaneInts out, LaneInts in) {
        Step.Values total = (row, lane) -> (double) out.get(row, lane) + (batch.symmetric() ? 0 : in.get(row, lane));
        return Step.finished(total, out::get, in::get);
    }
}
