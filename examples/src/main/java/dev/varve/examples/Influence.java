package dev.varve.examples;

import dev.varve.algorithms.program.Arguments;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;

/** PageRank, with a global aggregate for the rank of sinks: vertices without out-arcs. */
public final class Influence implements VertexProgram {
    private static final int SINK_RANK = 0;

    private double rounds;

    @Override
    public Description description() {
        return new Description("influence", "Rank vertices as PageRank does.")
                .parameter("rounds", "20", "How many rounds.")
                .aggregates(Combiner.SUM);
    }

    @Override
    public void configure(Arguments arguments) {
        rounds = arguments.number("rounds");
    }

    @Override
    public Combiner combiner() {
        return Combiner.SUM;
    }

    @Override
    public double initial(Vertex vertex) {
        return finishRound(vertex, 1.0 / (double) vertex.vertexCount());
    }

    @Override
    public double message(Vertex vertex) {
        return vertex.value() / Math.max(1, vertex.outDegree());
    }

    @Override
    public double update(Vertex vertex, double shares) {
        return finishRound(
                vertex, (0.15 + 0.85 * vertex.aggregated(SINK_RANK)) / (double) vertex.vertexCount() + 0.85 * shares);
    }

    private double finishRound(Vertex vertex, double rank) {
        if (vertex.outDegree() == 0) {
            vertex.aggregate(SINK_RANK, rank);
        }
        if (vertex.round() >= rounds) {
            vertex.halt();
        }
        return rank;
    }
}
