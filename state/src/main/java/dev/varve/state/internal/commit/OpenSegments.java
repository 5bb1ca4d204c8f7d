package dev.varve.state.internal.commit;

import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SourceLimit;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens only those of a commit's parts that a read needs, and keeps them open for later commits. Not thread-safe. */
public final class OpenSegments {
    private final Storage storage;
    private final Map<String, Segment> open = new HashMap<>();

    public OpenSegments(Storage storage) {
        this.storage = storage;
    }

    /** The parts that have activities in a range of time, both ends included. Bases are never among them. */
    public Segments between(Manifest commit, long from, long to) throws IOException {
        return Segments.of(partsBetween(commit, from, to));
    }

    /** The layouts of each of those parts. */
    public List<List<Segment>> partsBetween(Manifest commit, long from, long to) throws IOException {
        open.keySet().retainAll(commit.files().map(SegmentEntry::name).collect(Collectors.toSet()));
        List<List<Segment>> parts = new ArrayList<>();
        for (List<SegmentEntry> layouts : Stream.concat(
                        commit.groups().stream().map(GroupEntry::layouts),
                        commit.segments().stream().map(List::of))
                .toList()) {
            SegmentSummary summary = layouts.get(0).summary();
            if (summary.firstTime() <= to && summary.lastTime() >= from) {
                List<Segment> part = new ArrayList<>();
                for (SegmentEntry entry : layouts) {
                    part.add(open(entry, commit.limitOf(entry)));
                }
                parts.add(part);
            }
        }
        return parts;
    }

    private Segment open(SegmentEntry entry, @Nullable SourceLimit limit) throws IOException {
        Segment segment = limit == null ? open.get(entry.name()) : null;
        if (segment == null) {
            segment = entry.open(storage, limit);
        }
        if (limit == null) {
            open.put(entry.name(), segment);
        }
        return segment;
    }
}
