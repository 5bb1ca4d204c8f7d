package dev.varve.state.internal.commit;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;

/**
 * A topic as a manifest lists it. Its offsets are committed together with its activities, which makes ingestion
 * exactly-once whatever happens to Flink's checkpoints.
 *
 * @param topicId the broker's id, which distinguishes a recreated topic from the old one
 * @param rank the topic's position among the graph's imports and topics
 * @param owner the run that may write; a new run fences the previous one by replacing this
 */
public record StreamEntry(
        String topic,
        String topicId,
        long rank,
        Span period,
        String owner,
        StreamPosition position,
        StreamCounts counts,
        ChainedList<Seal> seals) {
    public StreamEntry advanced(StreamPosition further, StreamCounts added, ChainedList<Seal> allSeals) {
        return new StreamEntry(
                topic, topicId, rank, period, owner, position.joinedWith(further), counts.plus(added), allSeals);
    }

    /** For a partial copy of the store. The empty id matches no topic, so the topic is never read again by accident. */
    public StreamEntry detached() {
        return unread(topic, "", rank, period);
    }

    public static StreamEntry unread(String topic, String id, long rank, Span period) {
        return new StreamEntry(
                topic, id, rank, period, "", StreamPosition.START, StreamCounts.NONE, Seal.CHAIN.empty());
    }

    StreamEntry at(StreamPosition earlier, StreamCounts countsThen) {
        return new StreamEntry(topic, topicId, rank, period, "", earlier, countsThen, seals);
    }

    public StreamEntry ownedBy(String run) {
        return new StreamEntry(topic, topicId, rank, period, run, position, counts, seals);
    }

    static StreamEntry readFrom(ByteSource in, int formatVersion) {
        return new StreamEntry(
                in.getText(),
                in.getText(),
                in.getUnsigned(),
                readPeriod(in),
                in.getText(),
                StreamPosition.readFrom(in),
                StreamCounts.readFrom(in, formatVersion),
                Seal.CHAIN.readFrom(in, formatVersion));
    }

    private static Span readPeriod(ByteSource in) {
        try {
            return new Span(in.getCount(), in.getUnsigned());
        } catch (BadInputException e) {
            throw in.damaged("a topic's period is out of range");
        }
    }

    void writeTo(ByteSink out) {
        out.putText(topic);
        out.putText(topicId);
        out.putUnsigned(rank);
        out.putUnsigned(period.months());
        out.putUnsigned(period.millis());
        out.putText(owner);
        position.writeTo(out);
        counts.writeTo(out);
        seals.writeTo(out);
    }
}
