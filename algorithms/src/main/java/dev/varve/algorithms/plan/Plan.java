package dev.varve.algorithms.plan;

/**
 * One way to run a program over loaded edges.
 *
 * @param batchSize for lanes, the new snapshots in a batch; for snapshots side by side, those whose rows are held together
 * @param threads how many threads it keeps busy
 * @param wave for snapshots side by side, the edges that are arranged in one pass
 * @param bytes the heap that it needs at its peak
 * @param nanos the estimated time, which is only good for comparing plans
 */
public record Plan(Strategy strategy, int batchSize, int threads, int wave, long bytes, double nanos) {
    String describe() {
        String on = threads == 1 ? " on one thread" : " on " + threads + " threads";
        return switch (strategy) {
            case SNAPSHOTS -> "snapshots, each computed whole," + on;
            case INCREMENTAL -> "incremental, each snapshot updated from what it shares with its neighbours";
            case LANES, PARTITIONED, AUTO -> "lanes, in batches of " + batchSize + on;
        };
    }
}
