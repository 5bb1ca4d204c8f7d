package dev.varve.algorithms;

import dev.varve.schemas.VarveException;

/** A question needs more memory than there is. */
public final class MemoryShortage extends VarveException {
    /** @param cause the start of a sentence, up to what is needed */
    MemoryShortage(String cause, long needed, long available) {
        super(
                cause + " a heap of " + megabytes(needed) + " MB, and there are " + megabytes(available)
                        + " MB; allow more, as in " + flag(needed)
                        + ", or spread the graph over a cluster with --cluster.",
                null);
    }

    /** How to ask for a heap of this size. */
    static String flag(long bytes) {
        return "VARVE_OPTS=-Xmx" + megabytes(bytes) + "m";
    }

    private static long megabytes(long bytes) {
        return (bytes + (1 << 20) - 1) >> 20;
    }
}
