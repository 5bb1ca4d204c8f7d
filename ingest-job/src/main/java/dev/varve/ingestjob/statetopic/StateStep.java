package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.util.List;

/**
 * What the planner tells all keyed tasks to do next.
 *
 * @param publish false if the topic has these differences already
 * @param from what the state holds, for {@link Kind#ADVANCE}; otherwise the same as {@code to}
 * @param seals the times after {@code from}'s at which to publish, of which the last is {@code to}'s
 * @param topicEnd for {@link Kind#START}, the {@link StateTopic.Tail#end} that the planner found
 */
record StateStep(Kind kind, boolean publish, StatePosition from, StatePosition to, List<Long> seals, long topicEnd) {
    enum Kind {
        /** Lets the publisher take the topic. */
        START,
        /** Forgets all state. If published, it tells consumers to do the same. */
        CLEAR,
        /** Applies the activities between two positions. */
        ADVANCE,
        /** Makes the state equal a snapshot, whatever it holds. */
        RELOAD,
        /** Reads the whole topic, and publishes how a snapshot differs from that. The keyed state stays as it is. */
        REPAIR
    }

    static StateStep of(Kind kind, boolean publish, StatePosition to) {
        return new StateStep(kind, publish, to, to, List.of(), 0);
    }

    static StateStep decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        return new StateStep(
                Kind.values()[in.getByte()],
                in.getByte() == 1,
                StatePosition.decode(in.getBytes()),
                StatePosition.decode(in.getBytes()),
                in.getList(ByteSource::getSigned),
                in.getUnsigned());
    }

    byte[] encode() {
        ByteSink out = new ByteSink();
        out.putByte(kind.ordinal());
        out.putByte(publish ? 1 : 0);
        out.putBytes(from.encode());
        out.putBytes(to.encode());
        out.putList(seals, (time, sink) -> sink.putSigned(time));
        out.putUnsigned(topicEnd);
        return out.toArray();
    }
}
