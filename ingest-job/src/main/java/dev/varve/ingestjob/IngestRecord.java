package dev.varve.ingestjob;

import org.jspecify.annotations.Nullable;

/** A Kafka record on its way through the job. A plain class with public fields, which Flink serializes without Kryo. */
public final class IngestRecord {
    public int partition;
    public long offset;
    /** The activity's time; for a rejected record, Kafka's timestamp. */
    public long time;
    /** The vertex whose version the activity changes. */
    public String vertex = "";
    /** The activity encoded by {@link StateCodec}; for a rejected record, its value. */
    public byte @Nullable [] bytes;
    /** A rejected record's key. */
    public byte @Nullable [] key;
    /** Why the record is rejected, or null. */
    public @Nullable String problem;
}
