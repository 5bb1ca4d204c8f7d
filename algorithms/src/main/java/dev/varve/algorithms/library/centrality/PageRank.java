package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmContext;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SnapshotSolver;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * PageRank as LDBC Graphalytics defines it, by power iteration: each round is one pass over the arcs for all lanes.
 * With sources, the walk starts and restarts only at the sources, and sinks return to them.
 *
 * @param sources empty for all vertices
 * @param single whether floats are precise enough
 */
public record PageRank(PageRankOptions options, int[] sources, boolean weighted, boolean single)
        implements Program.Streaming {
    private static final Parameter<Boolean> WEIGHTED =
            Parameter.toggle("weighted", "Distribute rank by edge weight. {weight-by} turns this on.");
    private static final ValueType<String> PRECISIONS = ValueType.choice("auto", "single", "double");
    private static final Parameter<String> PRECISION = Parameter.of(
                    "precision",
                    "P",
                    PRECISIONS,
                    "double, single (faster, five digits) or auto (single from a million edges on).")
            .withDefault("auto");
    private static final Parameter<String> SOURCES =
            Parameter.vertex("source", "A vertex at which the walk restarts.").repeatable();

    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "pagerank",
            "Rank vertices by the ranks of the vertices that point to them.",
            List.of(ResultColumn.score("pagerank")),
            PageRankOptions.parameters(WEIGHTED, PRECISION),
            "every=7d top=5",
            PageRank::of);

    public static final AlgorithmDefinition WITH_RESTART = new AlgorithmDefinition(
            "rwr",
            "Rank vertices by their proximity to the sources, using random walk with restart.",
            List.of(ResultColumn.score("rwr")),
            PageRankOptions.parameters(SOURCES, WEIGHTED),
            "source=alice source=bob top=10",
            context -> new PageRank(
                    PageRankOptions.of(context), context.vertices(SOURCES), context.usesWeights(WEIGHTED), false));

    /** Below this many edges, doubles are not noticeably slower. */
    private static final int EDGES_FOR_SINGLE = 1_000_000;
    // Rounding errors build up by the factor 1 / (1 - damping).
    private static final double MAX_SINGLE_DAMPING = 0.9;
    private static final double MIN_SINGLE_TOLERANCE = 1e-6;

    private static Program of(AlgorithmContext context) {
        PageRankOptions options = PageRankOptions.of(context);
        boolean weighted = context.usesWeights(WEIGHTED);
        boolean floatsSuffice = options.damping() <= MAX_SINGLE_DAMPING
                && (options.tolerance() == 0 || options.tolerance() >= MIN_SINGLE_TOLERANCE);
        String precision = context.get(PRECISION);
        if (precision.equals("single") && !floatsSuffice) {
            throw BadInputException.of(
                    "{precision=single} cannot be used with a damping above 0.9 or a tolerance below 1e-6; leave it out.");
        }
        boolean large = context.graph().numbered().edgeBound() >= EDGES_FOR_SINGLE;
        // Stored weights are promised doubles unless floats are asked for. Those of a view get the same rule as no
        // weights.
        boolean promised = weighted && context.view().weightBy() == null;
        boolean single = precision.equals("auto") ? floatsSuffice && large && !promised : precision.equals("single");
        return new PageRank(options, new int[0], weighted, single);
    }

    @Override
    public ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.BY_TARGET, weighted);
    }

    @Override
    public int bytesPerValue() {
        return 3 * (single ? Float.BYTES : Double.BYTES);
    }

    @Override
    public int bytesPerStreamedValue() {
        return 3 * Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        return new PowerIteration(this, batch, new RankTable(batch, kernel, single, workers), lanes -> {}, workers);
    }

    @Override
    public Costs costs(double degree, boolean anyWeight) {
        return Costs.ofProducts(options.expectedRounds(), 1.2);
    }

    @Override
    public void warmUp(Kernel kernel, int lanes, boolean anyWeight) {
        kernel.warmUp(lanes, single, anyWeight);
    }

    @Override
    public SnapshotSolver solver(Kernel kernel) {
        return new SnapshotPageRank(this);
    }

    /** A run ends within damping / (1 - damping) tolerances of the limit. A fixed number of rounds has no bound. */
    @Override
    public double errorBound() {
        return options.damping() < 1 ? 2 * options.tolerance() / (1 - options.damping()) : 0;
    }

    @Override
    public Step resume(Batch batch, Kernel kernel, WorkerPool workers, double[] seed) {
        RankTable ranks = new RankTable(batch, kernel, single, workers);
        return new PowerIteration(this, batch, ranks, lanes -> {}, workers).startingFrom(seed);
    }

    @Override
    public Step stream(ArcStream arcs, WorkerPool workers) {
        RankTable ranks = new RankTable(arcs.batch(), Kernel.choose(false), false, workers);
        arcs.forEach((from, to, lanes, weight) -> ranks.addToDegree(from, lanes, weight));
        LongConsumer streamed =
                open -> arcs.forEach((from, to, lanes, weight) -> ranks.follow(from, to, lanes & open, weight));
        return new PowerIteration(this, arcs.batch(), ranks, streamed, workers);
    }
}
