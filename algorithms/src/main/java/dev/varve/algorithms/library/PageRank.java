package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import java.util.List;

/**
 * PageRank as LDBC Graphalytics defines it, by power iteration: each round is one pass over the arcs for all lanes.
 *
 * @param tolerance 0 to run exactly {@code rounds} rounds
 * @param single whether floats are precise enough
 */
record PageRank(double damping, int rounds, double tolerance, boolean weighted, boolean single)
        implements Program.Streaming {
    private static final Parameter ITERATIONS =
            new Parameter("iterations", "N", "", "Run exactly N rounds, and not to a tolerance.");
    private static final Parameter TOLERANCE =
            new Parameter("tolerance", "X", "1e-6", "Stop a snapshot when its ranks change by less than X in all.");
    private static final Parameter MAX_ITERATIONS =
            new Parameter("max-iterations", "N", "1000", "Give up on the tolerance after N rounds, with a warning.");
    private static final Parameter DAMPING = new Parameter("damping", "X", "0.85", "The chance of following an edge.");
    private static final Parameter WEIGHTED = new Parameter("weighted", "", "", "Share out rank by edge weight.");
    private static final Parameter PRECISION = new Parameter(
            "precision",
            "P",
            "auto",
            "double; single, which is faster and good to five digits; or auto, for single from a million edges on.");

    static final Algorithm ALGORITHM = new Algorithm(
            "pagerank",
            "Rank vertices by the ranks of those that point to them.",
            "pagerank",
            Algorithm.Result.SCORE,
            List.of(ITERATIONS, TOLERANCE, MAX_ITERATIONS, DAMPING, WEIGHTED, PRECISION),
            "--every 7d --top 5",
            PageRank::of);

    /** Below this many edges, doubles cost no time that anyone would notice. */
    private static final int EDGES_FOR_SINGLE = 1_000_000;
    /** Rounding errors build up by the factor 1 / (1 - damping). */
    private static final double MOST_SINGLE_DAMPING = 0.9;

    private static final double LEAST_SINGLE_TOLERANCE = 1e-6;

    private static Program of(Settings settings) {
        boolean exact = settings.has(ITERATIONS);
        if (exact && (settings.has(TOLERANCE) || settings.has(MAX_ITERATIONS))) {
            throw new BadInputException(
                    "--iterations runs a fixed number of rounds; leave out either it, or --tolerance and --max-iterations.");
        }
        double damping = settings.number(DAMPING, value -> value >= 0 && value <= 1, "a number from 0 to 1");
        double tolerance = exact ? 0 : settings.number(TOLERANCE, value -> value > 0, "a number above 0");
        boolean weighted = settings.isOn(WEIGHTED);
        boolean floatsServe =
                !weighted && damping <= MOST_SINGLE_DAMPING && (exact || tolerance >= LEAST_SINGLE_TOLERANCE);
        String precision = settings.choice(PRECISION, "auto", "single", "double");
        if (precision.equals("single") && !floatsServe) {
            throw new BadInputException("--precision single cannot serve --weighted, a damping above 0.9 or a tolerance"
                    + " below 1e-6; leave it out.");
        }
        return new PageRank(
                damping,
                settings.count(exact ? ITERATIONS : MAX_ITERATIONS),
                tolerance,
                weighted,
                precision.equals("auto")
                        ? floatsServe && settings.graph().edgeBound() >= EDGES_FOR_SINGLE
                        : precision.equals("single"));
    }

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BY_TARGET, weighted);
    }

    @Override
    public int bytesForEachValue() {
        return 3 * (single ? Float.BYTES : Double.BYTES);
    }

    @Override
    public int bytesForEachStreamedValue() {
        return 3 * Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        return new PowerIteration(this, batch, new RankTable(batch, kernel, single, workers), lanes -> {}, workers);
    }

    @Override
    public Step stream(ArcStream arcs, Workers workers) {
        RankTable ranks = new RankTable(arcs.batch(), Kernel.choose(false), false, workers);
        arcs.forEach((from, to, lanes, weight) -> ranks.addToDegree(from, lanes, weight));
        return new PowerIteration(
                this,
                arcs.batch(),
                ranks,
                open -> arcs.forEach((from, to, lanes, weight) -> ranks.follow(from, to, lanes & open, weight)),
                workers);
    }
}
