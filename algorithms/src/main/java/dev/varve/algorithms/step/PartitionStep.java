package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;

/** A base for steps that keep their batch and their threads. Subclasses may use both in field initialisers. */
public abstract class PartitionStep implements Step {
    protected final Batch batch;
    protected final WorkerPool workers;
    protected long unconverged;

    protected PartitionStep(Batch batch, WorkerPool workers) {
        this.batch = batch;
        this.workers = workers;
    }

    @Override
    public final long unconverged() {
        return unconverged;
    }
}
