package dev.varve.benchmarks;

import java.io.IOException;
import java.util.Map;

/** Another system, which analyses one snapshot at a time. */
interface Peer {
    /** The key of the time that it takes to build its graph from edges that are ready in memory. */
    String BUILD = "build";

    String name();

    /**
     * Returns seconds by the word of each task that it offers.
     *
     * @param right Varve's answers, in the sample's numbering
     * @throws IllegalStateException if its own differ
     */
    Map<String, Double> run(Sample sample, Map<Task, double[]> right) throws IOException;
}
