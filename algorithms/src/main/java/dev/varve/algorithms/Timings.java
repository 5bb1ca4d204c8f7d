package dev.varve.algorithms;

/** Where a run's time went. */
public final class Timings {
    /** The parts of a run. */
    public enum Phase {
        /** From the store to a batch in memory. */
        LOAD,
        /** From there to the values. */
        COMPUTE,
        /** Selecting and writing results. */
        WRITE
    }

    private final long[] nanos = new long[Phase.values().length];
    private long lapStart = System.nanoTime();

    /** Counts the time since the last call for a phase. */
    public void lap(Phase phase) {
        long now = System.nanoTime();
        nanos[phase.ordinal()] += now - lapStart;
        lapStart = now;
    }

    /** Moves time that was counted for one phase to another. */
    public void move(long amount, Phase from, Phase to) {
        nanos[from.ordinal()] -= amount;
        nanos[to.ordinal()] += amount;
    }

    public double seconds(Phase phase) {
        return (double) nanos[phase.ordinal()] / 1e9;
    }
}
