package dev.varve.state.internal.commit;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.SourceLimit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The graph's settings and files at one commit.
 *
 * @param sources the number of imports and topics so far, which is also the rank of the next one
 * @param groups in order of time
 * @param segments the activities that are not yet in groups
 * @param cut null unless the files, the seals and the receipts are a later commit's
 */
public record Manifest(
        Stamp stamp,
        boolean directed,
        TimeScale scale,
        long sources,
        List<GroupEntry> groups,
        List<SegmentEntry> segments,
        List<StreamEntry> streams,
        ChainedList<Receipt> receipts,
        @Nullable Cut cut) {
    public static final long NO_CHANGE = Long.MAX_VALUE;

    private static final int LINEAGE = 16;

    /**
     * The commit's own metadata.
     *
     * @param number 1 for the first commit; 0 for a graph that has none yet
     * @param committedAt by the writer's clock
     * @param earliestChange the earliest time whose snapshot may differ from the previous commit's, or {@link #NO_CHANGE}
     * @param lineage a random number that identifies this commit, followed by those of its latest ancestors
     * @param lastRemoval the newest commit so far that reverted or erased activities, or 0
     * @param lastErasure the newest commit so far that erased activities, or 0
     */
    public record Stamp(
            int formatVersion,
            long number,
            long committedAt,
            long earliestChange,
            List<Long> lineage,
            long lastRemoval,
            long lastErasure) {
        private Stamp changedFrom(long time, long removal, long erasure) {
            return new Stamp(
                    formatVersion, number, committedAt, Math.min(earliestChange, time), lineage, removal, erasure);
        }
    }

    /** A graph before its first commit. */
    static Manifest empty(boolean directed) {
        Stamp none = new Stamp(FramedFile.FORMAT_VERSION, 0, 0, NO_CHANGE, List.of(), 0, 0);
        return new Manifest(
                none, directed, TimeScale.UNTIMED, 0, List.of(), List.of(), List.of(), Receipt.CHAIN.empty(), null);
    }

    public long number() {
        return stamp.number;
    }

    /** See {@link Stamp}. Whatever was derived from a commit before this one may hold erased data. */
    public long lastErasure() {
        return stamp.lastErasure;
    }

    /** Whether this commit is {@code other} or descends from it, as far as the lineage reaches. */
    public boolean descendsFrom(Manifest other) {
        return stamp.lineage.contains(other.stamp.lineage.get(0));
    }

    /** The next commit, with nothing changed yet. */
    Manifest successor(long now) {
        List<Long> lineage = Stream.concat(Stream.of(ThreadLocalRandom.current().nextLong()), stamp.lineage.stream())
                .limit(LINEAGE)
                .toList();
        return withStamp(new Stamp(
                FramedFile.FORMAT_VERSION,
                stamp.number + 1,
                now,
                NO_CHANGE,
                lineage,
                stamp.lastRemoval,
                stamp.lastErasure));
    }

    private Manifest withStamp(Stamp changed) {
        return new Manifest(changed, directed, scale, sources, groups, segments, streams, receipts, cut);
    }

    /** Every segment file. */
    public Stream<SegmentEntry> files() {
        return Anchor.of(this).files();
    }

    /** One file for each group, and each segment outside the groups. Together they hold every activity once. */
    public Stream<SegmentEntry> parts() {
        return Stream.concat(groups.stream().map(group -> group.layouts().get(0)), segments.stream());
    }

    /** What to hide in one of the {@link #parts} or its other layout; null if nothing. */
    public @Nullable SourceLimit limitOf(SegmentEntry part) {
        return cut == null || part.summary().lastTime() < cut.changedFrom() ? null : cut.limit();
    }

    Stream<SegmentSummary> summaries() {
        return parts().map(SegmentEntry::summary);
    }

    /** @throws BadInputException if a writer expects the other direction */
    public void requireDirection(boolean expected) {
        if (expected != directed) {
            throw BadInputException.of(
                    "the graph is %1$s, which was fixed when it was created; write to it as %1$s, or use a new graph.",
                    directed ? "directed" : "undirected");
        }
    }

    public Manifest withSources(long more, TimeScale theirs) {
        return new Manifest(
                stamp, directed, scale.joinedWith(theirs), sources + more, groups, segments, streams, receipts, cut);
    }

    public Manifest withNewActivities(List<SegmentEntry> added) {
        long earliest =
                added.stream().mapToLong(entry -> entry.summary().firstTime()).reduce(stamp.earliestChange, Math::min);
        return withStamp(stamp.changedFrom(earliest, stamp.lastRemoval, stamp.lastErasure))
                .replacing(List.of(), added);
    }

    /** Marks this commit as one that takes activities back, the earliest of them at a time. */
    public Manifest withRemoval(long earliest, boolean erasure) {
        return withStamp(stamp.changedFrom(earliest, number(), erasure ? number() : stamp.lastErasure));
    }

    public Manifest withScale(TimeScale other) {
        return new Manifest(stamp, directed, other, sources, groups, segments, streams, receipts, cut);
    }

    /** Replaces segments with others that hold the same activities. */
    public Manifest replacing(List<SegmentEntry> old, List<SegmentEntry> added) {
        List<SegmentEntry> all = Stream.concat(segments.stream().filter(entry -> !old.contains(entry)), added.stream())
                .toList();
        return new Manifest(stamp, directed, scale, sources, groups, all, streams, receipts, cut);
    }

    public Manifest withGroups(List<GroupEntry> all) {
        return new Manifest(stamp, directed, scale, sources, all, segments, streams, receipts, cut);
    }

    /** The entry of the last topic that had this name. */
    public Optional<StreamEntry> stream(String topic) {
        return streams.stream()
                .filter(entry -> entry.topic().equals(topic))
                .max(Comparator.comparingLong(StreamEntry::rank));
    }

    /** The entry of the topic with a rank; empty if that source is an import, or is yet to come. */
    public Optional<StreamEntry> stream(long rank) {
        return streams.stream().filter(entry -> entry.rank() == rank).findFirst();
    }

    /** Adds a topic's entry, or replaces the one of its rank. Earlier topics of its name lose their owner. */
    public Manifest withStream(StreamEntry changed) {
        Stream<StreamEntry> others = streams.stream()
                .filter(entry -> entry.rank() != changed.rank())
                .map(entry -> entry.topic().equals(changed.topic()) ? entry.ownedBy("") : entry);
        return withStreams(Stream.concat(others, Stream.of(changed)).toList());
    }

    public Manifest withStreams(List<StreamEntry> all) {
        return new Manifest(stamp, directed, scale, sources, groups, segments, all, receipts, cut);
    }

    public Manifest withReceipts(ChainedList<Receipt> all) {
        return new Manifest(stamp, directed, scale, sources, groups, segments, streams, all, cut);
    }

    /** The lists that keep their older items in separate files. */
    public List<ChainedList<?>> chains() {
        return Stream.<ChainedList<?>>concat(streams.stream().map(StreamEntry::seals), Stream.of(receipts))
                .toList();
    }

    public static Manifest readFrom(ByteSource in, int formatVersion) {
        return new Manifest(
                new Stamp(
                        formatVersion,
                        in.getUnsigned(),
                        in.getSigned(),
                        in.getSigned(),
                        in.getList(ByteSource::getSigned),
                        formatVersion == 1 ? 0 : in.getUnsigned(),
                        formatVersion == 1 ? 0 : in.getUnsigned()),
                in.getByte() == 1,
                readScale(in),
                in.getUnsigned(),
                in.getList(GroupEntry::readFrom),
                in.getList(SegmentEntry::readFrom),
                in.getList(source -> StreamEntry.readFrom(source, formatVersion)),
                Receipt.CHAIN.readFrom(in, formatVersion),
                null);
    }

    private static TimeScale readScale(ByteSource in) {
        int ordinal = in.getByte();
        if (ordinal >= TimeScale.values().length) {
            throw in.damaged("it has the unknown time scale " + ordinal);
        }
        return TimeScale.values()[ordinal];
    }

    /** Always in the current format. */
    public ByteSink encode() {
        ByteSink out = new ByteSink();
        out.putUnsigned(stamp.number);
        out.putSigned(stamp.committedAt);
        out.putSigned(stamp.earliestChange);
        out.putList(stamp.lineage, (token, sink) -> sink.putSigned(token));
        out.putUnsigned(stamp.lastRemoval);
        out.putUnsigned(stamp.lastErasure);
        out.putByte(directed ? 1 : 0);
        out.putByte(scale.ordinal());
        out.putUnsigned(sources);
        out.putList(groups, GroupEntry::writeTo);
        out.putList(segments, SegmentEntry::writeTo);
        out.putList(streams, StreamEntry::writeTo);
        receipts.writeTo(out);
        return out;
    }
}
