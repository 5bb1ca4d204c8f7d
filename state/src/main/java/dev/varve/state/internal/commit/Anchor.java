package dev.varve.state.internal.commit;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.util.List;
import java.util.stream.Stream;

/** The files of one commit. The commit before a revert keeps them when it is packed, since no later one has all its activities. */
public record Anchor(long number, long lastRemoval, List<GroupEntry> groups, List<SegmentEntry> segments) {
    static Anchor of(Manifest manifest) {
        return new Anchor(manifest.number(), manifest.stamp().lastRemoval(), manifest.groups(), manifest.segments());
    }

    public Stream<SegmentEntry> files() {
        return Stream.concat(groups.stream().flatMap(GroupEntry::files), segments.stream());
    }

    static Anchor readFrom(ByteSource in) {
        return new Anchor(
                in.getUnsigned(),
                in.getUnsigned(),
                in.getList(GroupEntry::readFrom),
                in.getList(SegmentEntry::readFrom));
    }

    void writeTo(ByteSink out) {
        out.putUnsigned(number);
        out.putUnsigned(lastRemoval);
        out.putList(groups, GroupEntry::writeTo);
        out.putList(segments, SegmentEntry::writeTo);
    }
}
