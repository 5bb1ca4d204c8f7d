package dev.varve.state.internal.commit;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.SourceLimit;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that a commit needs of its own once a later one has its activities: how far each source had been read.
 *
 * @param stamp its lineage has only some bits of the commit's own random number
 * @param isImport whether the commit added the activities of an import or a request
 * @param firstTime 0 if there are no activities, as is {@code lastTime}
 */
public record CommitSummary(
        Manifest.Stamp stamp,
        TimeScale scale,
        long sources,
        boolean isImport,
        long activities,
        long firstTime,
        long lastTime,
        List<Progress> streams) {
    private static final long TOKEN_BITS = (1 << 24) - 1;
    private static final int IMPORT = 1;
    private static final int CHANGE = 2;

    /** How far the topic of a rank had been read. */
    public record Progress(long rank, StreamPosition position, StreamCounts counts) {}

    public static CommitSummary of(Manifest manifest) {
        if (manifest.cut() != null) {
            return manifest.cut().commit();
        }
        Manifest.Stamp own = manifest.stamp();
        List<Long> token = List.of(own.lineage().get(0) & TOKEN_BITS);
        return new CommitSummary(
                new Manifest.Stamp(
                        own.formatVersion(),
                        own.number(),
                        own.committedAt(),
                        own.earliestChange(),
                        token,
                        own.lastRemoval(),
                        own.lastErasure()),
                manifest.scale(),
                manifest.sources(),
                isImport(manifest),
                manifest.summaries().mapToLong(SegmentSummary::activities).sum(),
                manifest.summaries().mapToLong(SegmentSummary::firstTime).min().orElse(0),
                manifest.summaries().mapToLong(SegmentSummary::lastTime).max().orElse(0),
                manifest.streams().stream()
                        .map(stream -> new Progress(stream.rank(), stream.position(), stream.counts()))
                        .toList());
    }

    public long number() {
        return stamp.number();
    }

    /** What hides the activities that a later commit has added. */
    public SourceLimit limitIn(Manifest later) {
        Map<Long, Map<Integer, Long>> offsets = new HashMap<>();
        for (Progress stream : streams) {
            // A topic that a partial clone has detached keeps its activities, but not its offsets.
            if (!entryIn(later, stream).position().offsets().equals(stream.position.offsets())) {
                offsets.put(stream.rank, stream.position.offsets());
            }
        }
        return new SourceLimit(sources, offsets, firstTime);
    }

    /** This commit, read from files that hold its activities and perhaps later ones. */
    Manifest readFrom(Anchor files, Manifest newest, long changedFrom) {
        List<StreamEntry> entries = streams.stream()
                .map(stream -> entryIn(newest, stream).at(stream.position, stream.counts))
                .toList();
        return new Manifest(
                stamp,
                newest.directed(),
                scale,
                sources,
                files.groups(),
                files.segments(),
                entries,
                newest.receipts(),
                new Cut(this, limitIn(newest), changedFrom));
    }

    /** Whether another commit may descend from this one, judging by their sources. */
    boolean mayPrecede(Manifest later) {
        return number() <= later.number()
                && sources <= later.sources()
                && streams.stream()
                        .allMatch(stream -> later.stream(stream.rank)
                                .filter(entry -> entry.position().covers(stream.position))
                                .isPresent());
    }

    public static CommitSummary readFrom(ByteSource in) {
        return ofWords(in.getList(ByteSource::getSigned).stream()
                .mapToLong(word -> word)
                .toArray());
    }

    public void writeTo(ByteSink out) {
        out.putList(LongArrayList.wrap(words()), (word, sink) -> sink.putSigned(word));
    }

    /** The summary as numbers that differ little from the previous commit's. Times are relative to the last activity's. */
    long[] words() {
        boolean change = stamp.earliestChange() != Manifest.NO_CHANGE;
        LongArrayList words = LongArrayList.of(
                stamp.formatVersion(),
                (isImport ? IMPORT : 0) | (change ? CHANGE : 0),
                activities,
                firstTime,
                lastTime,
                stamp.number(),
                stamp.committedAt(),
                change ? lastTime - stamp.earliestChange() : 0,
                stamp.lineage().get(0),
                stamp.lastRemoval(),
                stamp.lastErasure(),
                scale.ordinal(),
                sources);
        for (Progress stream : streams) {
            StreamPosition at = stream.position;
            StreamCounts counts = stream.counts;
            words.addAll(LongArrayList.of(
                    stream.rank,
                    activities - counts.activities(),
                    counts.late(),
                    counts.rejected(),
                    counts.skipped(),
                    lastTime - at.latest(),
                    lastTime - at.watermark(),
                    at.sealed(),
                    at.offsets().size()));
            at.offsets().forEach((partition, offset) -> words.addAll(LongArrayList.of(partition, offset)));
        }
        return words.toLongArray();
    }

    static CommitSummary ofWords(long[] words) {
        LongBuffer in = LongBuffer.wrap(words);
        int version = (int) in.get();
        long flags = in.get();
        long activities = in.get();
        long first = in.get();
        long last = in.get();
        long number = in.get();
        long committedAt = in.get();
        long earliest = last - in.get();
        Manifest.Stamp stamp = new Manifest.Stamp(
                version,
                number,
                committedAt,
                (flags & CHANGE) == 0 ? Manifest.NO_CHANGE : earliest,
                List.of(in.get()),
                in.get(),
                in.get());
        TimeScale scale = TimeScale.values()[(int) in.get()];
        long sources = in.get();
        List<Progress> streams = new ArrayList<>();
        while (in.hasRemaining()) {
            long rank = in.get();
            StreamCounts counts = new StreamCounts(activities - in.get(), in.get(), in.get(), in.get());
            Map<Integer, Long> offsets = new TreeMap<>();
            StreamPosition position = new StreamPosition(offsets, last - in.get(), last - in.get(), in.get());
            for (long left = in.get(); left > 0; left--) {
                offsets.put((int) in.get(), in.get());
            }
            streams.add(new Progress(rank, position, counts));
        }
        return new CommitSummary(stamp, scale, sources, (flags & IMPORT) != 0, activities, first, last, streams);
    }

    private static StreamEntry entryIn(Manifest later, Progress stream) {
        return later.stream(stream.rank).orElseThrow();
    }

    /** An import takes the next rank and lists its segment last. A clone's first commit may hold several sources. */
    private static boolean isImport(Manifest commit) {
        long rank = commit.sources() - 1;
        List<SegmentEntry> segments = commit.segments();
        return commit.stamp().earliestChange() != Manifest.NO_CHANGE
                && commit.stamp().lastRemoval() != commit.number()
                && commit.stream(rank).isEmpty()
                && (commit.number() > 1 || (rank == 0 && commit.groups().isEmpty()))
                && !segments.isEmpty()
                && segments.get(segments.size() - 1).firstSource() == OrderKey.source(rank, 0);
    }
}
