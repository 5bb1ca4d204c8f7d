package dev.varve.algorithms;

import dev.varve.algorithms.plan.Strategy;
import dev.varve.algorithms.step.Program;
import dev.varve.schemas.BadInputException;
import java.io.Serializable;
import java.util.Optional;

/**
 * Settings that affect an engine's speed and memory use, but never its answers.
 *
 * @param parallelism the number of threads in process, or of tasks on Flink
 * @param batchSize the maximum number of snapshots in a batch of lanes; 0 to derive it from the memory
 * @param vector whether to use the vector kernel where it can run
 * @param memory the bytes of heap that a run may use; for another cluster, those of one task, or 0 if they are not known
 * @param explains whether the sink is told which plan was chosen, and why
 */
public record EngineSettings(
        int parallelism, int batchSize, boolean vector, long memory, Strategy strategy, boolean explains)
        implements Serializable {
    /** Leaves the strategy to the planner. */
    public EngineSettings(int parallelism, int batchSize, boolean vector, long memory) {
        this(parallelism, batchSize, vector, memory, Strategy.AUTO, false);
    }

    /** Allows a run to use the whole heap. */
    public EngineSettings(int parallelism, int batchSize, boolean vector) {
        this(parallelism, batchSize, vector, Runtime.getRuntime().maxMemory());
    }

    public EngineSettings with(Strategy other) {
        return new EngineSettings(parallelism, batchSize, vector, memory, other, explains);
    }

    public EngineSettings on(int threads, long bytes) {
        return new EngineSettings(threads, batchSize, vector, bytes, strategy, explains);
    }

    /** The most new snapshots that a batch of a request may have. */
    public int maxBatchSize(AlgorithmRequest request) {
        return batchSize > 0 ? Math.min(batchSize, request.maxBatchSize()) : request.maxBatchSize();
    }

    /** @throws BadInputException if the program cannot run under the strategy */
    public void requireSuitable(Program program) {
        Optional<String> obstacle = strategy.obstacle(program);
        if (obstacle.isPresent()) {
            throw BadInputException.of("{plan=%s} is not possible, since %s; leave it out.", strategy, obstacle.get());
        }
    }
}
