package dev.varve.algorithms;

/**
 * How an engine works, which never changes its answers.
 *
 * @param parallelism threads in process, tasks on Flink
 * @param batchSize the most snapshots in a pass; 0 to choose by the memory
 * @param vector whether to use the vector kernel where it can run
 * @param memory the bytes of heap that a run may take
 */
public record EngineSettings(int parallelism, int batchSize, boolean vector, long memory) {
    /** With the whole heap. */
    public EngineSettings(int parallelism, int batchSize, boolean vector) {
        this(parallelism, batchSize, vector, Runtime.getRuntime().maxMemory());
    }
}
