package dev.varve.ingestjob;

import org.jspecify.annotations.Nullable;

/** An activity, a Kafka record that gave none, or a partition's position, on its way through the job. A plain class with public fields, which Flink serializes without Kryo. */
public final class IngestRecord {
    public int partition;
    public long offset;
    /** Whether this is no record, but says that the partition has been read up to just before the offset. */
    public boolean position;

    /** For a position, whether the job reads no further. */
    public boolean end;
    /** Whether the activity ends an interval, and so lies ahead of its partition's time. */
    public boolean ahead;
    /** The activity's time; for a rejected record, Kafka's timestamp. */
    public long time;
    /** The vertex whose version the activity changes. */
    public String vertex = "";
    /** The activity encoded by {@link StateCodec}; for a rejected record, its value; for a skipped one, null. */
    public byte @Nullable [] bytes;
    /** A rejected record's key. */
    public byte @Nullable [] key;
    /** Why the record is rejected, or null. */
    public @Nullable String problem;

    boolean isActivity() {
        return problem == null && bytes != null;
    }
}
