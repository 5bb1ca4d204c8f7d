package dev.varve.algorithms;

/** The time that a run spent in each phase. */
public final class Timings {
    /** The parts of a run. */
    public enum Phase {
        /** Reading a batch from the store into memory. */
        LOAD,
        /** Running the algorithm. */
        COMPUTE,
        /** Selecting and writing results. */
        WRITE
    }

    private final long[] nanos = new long[Phase.values().length];
    private long lapStart = System.nanoTime();

    /** Adds the time since the last call to a phase. */
    public void lap(Phase phase) {
        long now = System.nanoTime();
        nanos[phase.ordinal()] += now - lapStart;
        lapStart = now;
    }

    /** Divides the time since the last call among the phases, in proportion to the time that threads spent in each. */
    public void lap(long[] threadNanos) {
        long now = System.nanoTime();
        double total = 1;
        for (long spent : threadNanos) {
            total += (double) spent;
        }
        for (int phase = 0; phase < nanos.length; phase++) {
            nanos[phase] += (long) ((double) (now - lapStart) * (double) threadNanos[phase] / total);
        }
        lapStart = now;
    }

    /** Moves nanoseconds from one phase to another. */
    public void move(long amount, Phase from, Phase to) {
        nanos[from.ordinal()] -= amount;
        nanos[to.ordinal()] += amount;
    }

    public double seconds(Phase phase) {
        return (double) nanos[phase.ordinal()] / 1e9;
    }
}
