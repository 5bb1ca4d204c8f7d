package dev.varve.algorithms;

/**
 * Settings that affect an engine's speed and memory use, but never its answers.
 *
 * @param parallelism the number of threads in process, or of tasks on Flink
 * @param batchSize the maximum number of snapshots in a batch; 0 to derive it from the memory
 * @param vector whether to use the vector kernel where it can run
 * @param memory the bytes of heap that a run may use
 */
public record EngineSettings(int parallelism, int batchSize, boolean vector, long memory) {
    /** Allows a run to use the whole heap. */
    public EngineSettings(int parallelism, int batchSize, boolean vector) {
        this(parallelism, batchSize, vector, Runtime.getRuntime().maxMemory());
    }
}
