package dev.varve.examples;

import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.state.query.Direction;

/** Names each weak component by its highest id, by sending along arcs both ways. */
public final class Newest implements VertexProgram {
    @Override
    public Description description() {
        return new Description("newest", "Name each weak component by its highest id.")
                .column("component", Description.Values.VERTICES)
                .direction(Direction.BOTH)
                .monotone();
    }

    @Override
    public Combiner combiner() {
        return Combiner.MAX;
    }

    @Override
    public double initial(Vertex vertex) {
        return vertex.number();
    }

    @Override
    public double update(Vertex vertex, double highest) {
        if (highest <= vertex.value()) {
            vertex.halt();
        }
        return Math.max(vertex.value(), highest);
    }
}
