package dev.varve.examples;

import dev.varve.algorithms.program.Arguments;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;

/** Sums a numeric property, such as a score of risk, over the vertices that point to each vertex. */
public final class Exposure implements VertexProgram {
    private String property = "";

    @Override
    public Description description() {
        return new Description("exposure", "Sum a property over each vertex's in-neighbours.")
                .parameter("property", "A numeric property of vertices.");
    }

    @Override
    public void configure(Arguments arguments) {
        property = arguments.text("property");
    }

    @Override
    public Combiner combiner() {
        return Combiner.SUM;
    }

    @Override
    public double initial(Vertex vertex) {
        double own = vertex.property(property);
        return Double.isNaN(own) ? 0 : own;
    }

    @Override
    public double update(Vertex vertex, double received) {
        vertex.halt();
        return received;
    }
}
