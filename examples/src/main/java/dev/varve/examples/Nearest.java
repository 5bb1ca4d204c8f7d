package dev.varve.examples;

import dev.varve.algorithms.program.Arguments;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;

/** Shortest paths, written for one graph. */
public final class Nearest implements VertexProgram {
    private int source;

    @Override
    public Description description() {
        return new Description("nearest", "Find the least total weight from a source.")
                .column("distance", Description.Values.LOWEST_IS_BEST)
                .parameter("source", "The vertex to start from.")
                .weighted()
                .monotone();
    }

    @Override
    public void configure(Arguments arguments) {
        source = arguments.vertex("source");
    }

    @Override
    public Combiner combiner() {
        return Combiner.MIN;
    }

    @Override
    public double initial(Vertex vertex) {
        if (vertex.number() != source) {
            vertex.halt();
        }
        return vertex.number() == source ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    public double along(double distance, double weight) {
        return distance + weight;
    }

    @Override
    public double update(Vertex vertex, double offered) {
        if (offered >= vertex.value()) {
            vertex.halt();
        }
        return Math.min(vertex.value(), offered);
    }
}
