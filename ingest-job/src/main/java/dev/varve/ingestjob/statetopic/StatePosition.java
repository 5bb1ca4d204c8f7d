package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.commit.CommitSummary;
import dev.varve.state.internal.stream.StreamConflictException;

/**
 * One snapshot as one commit has it.
 *
 * @param asOf {@link StreamPosition#NEVER} for the empty graph before the first seal
 */
record StatePosition(CommitSummary commit, long asOf) {
    private static final int FORMAT = 2;

    StatePosition at(long time) {
        return new StatePosition(commit, time);
    }

    /** Whether both its commit and its time are the other's, or later. */
    boolean covers(StatePosition other) {
        return asOf >= other.asOf
                && commit.number() >= other.commit.number()
                && commit.stamp().committedAt() >= other.commit.stamp().committedAt();
    }

    static StatePosition decode(byte[] bytes) {
        ByteSource in = new ByteSource(bytes);
        if (in.getByte() > FORMAT) {
            throw new StreamConflictException("the state topic or the checkpoint is from a newer Varve; upgrade.");
        }
        return new StatePosition(CommitSummary.readFrom(in), in.getSigned());
    }

    /** Checkpoints and the headers of seals hold these bytes. */
    byte[] encode() {
        ByteSink out = new ByteSink();
        out.putByte(FORMAT);
        commit.writeTo(out);
        out.putSigned(asOf);
        return out.toArray();
    }
}
