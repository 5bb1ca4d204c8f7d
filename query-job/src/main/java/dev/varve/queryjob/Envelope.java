package dev.varve.queryjob;

import org.apache.flink.api.java.tuple.Tuple3;

/** The iteration's record. It is a tuple because a solution set's key must be a position in one. */
@SuppressWarnings("unchecked") // Flink's Tuple3.copy() narrows a generic method.
public final class Envelope extends Tuple3<Integer, Long, byte[]> {
    static final int PARTITION = 0;
    static final int KEY = 1;

    private static final int NO_PARTITION = -1;

    /** For Flink's serializer. */
    public Envelope() {}

    private Envelope(int partition, long key, byte[] payload) {
        super(partition, key, payload);
    }

    /** A record of the workset. */
    static Envelope message(int partition, byte[] payload) {
        return new Envelope(partition, 0, payload);
    }

    /** A record of the solution set. */
    static Envelope result(long key, byte[] payload) {
        return new Envelope(NO_PARTITION, key, payload);
    }

    boolean isResult() {
        return f0 == NO_PARTITION;
    }

    long key() {
        return f1;
    }

    byte[] payload() {
        return f2;
    }
}
