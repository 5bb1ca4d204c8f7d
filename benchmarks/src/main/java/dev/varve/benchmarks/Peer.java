package dev.varve.benchmarks;

import java.io.IOException;
import java.util.Map;

/** Another system, which analyses one snapshot at a time. */
interface Peer {
    /** The key for the time that the peer takes to build its graph from edges already in memory. */
    String BUILD = "build";

    String name();

    /**
     * Returns the seconds for each task that the peer supports, keyed by {@link Task#word}.
     *
     * @param expected Varve's answers, in the sample's numbering
     * @throws IllegalStateException if the peer's results differ
     */
    Map<String, Double> run(Sample sample, Map<Task, double[]> expected) throws IOException;
}
