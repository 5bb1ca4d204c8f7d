package dev.varve.algorithms;

/**
 * How an engine works, which never changes its answers.
 *
 * @param parallelism threads in process, tasks on Flink
 * @param batchSize the most snapshots in a pass; 0 to choose by the heap at hand
 * @param vector whether to use the vector kernel where it can run
 */
public record Tuning(int parallelism, int batchSize, boolean vector) {}
