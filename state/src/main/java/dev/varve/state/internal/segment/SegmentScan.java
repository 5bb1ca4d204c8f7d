package dev.varve.state.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.names.Renumbering;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Uses a segment's indexes to find the blocks that a region needs. */
final class SegmentScan {
    final Segment segment;
    final Renumbering vertices;
    final Renumbering labels;
    final Region region;

    /** The region's columns in UTF-8. */
    final List<byte[]> keys;

    /** The places of the region's targets; null for all. */
    private final @Nullable BitSet places;
    /** The columns that hold any of those places. Checking this first avoids long scans of a sparse bit set. */
    private final BitSet columns = new BitSet();

    SegmentScan(Segment segment, Renumbering vertices, Renumbering labels, Region region) {
        this.segment = segment;
        this.vertices = vertices;
        this.labels = labels;
        this.region = region;
        keys = region.columns().stream().map(key -> key.getBytes(UTF_8)).toList();
        places = region.onlyTargets() == null ? null : placesOf(region.onlyTargets());
    }

    /** A reader for each time slice that has anything to read. */
    List<StripeReader> readers() {
        return segment.slices.stream()
                .map(this::stripes)
                .filter(stripes -> !stripes.isEmpty())
                .map(stripes -> new StripeReader(this, stripes.iterator()))
                .toList();
    }

    /** Estimates the cost of reading: the activities to decode, plus a share for each level of merging slices. */
    double cost() {
        long[] bySlice = segment.slices.stream()
                .mapToLong(slice -> stripes(slice).stream()
                        .mapToLong(stripe -> stripe.activities(this::needs))
                        .sum())
                .filter(count -> count > 0)
                .toArray();
        return (double) Arrays.stream(bySlice).sum() * (1 + 0.4 * Math.log(Math.max(1, bySlice.length)));
    }

    boolean needs(VersionIndex.Block block) {
        if (!region.overlaps(block.firstTime(), block.lastTime())) {
            return false;
        }
        int first = block.firstDst();
        if (first < 0) {
            return region.withVertexOperations();
        }
        return places == null
                || (columns.get(Segment.column(segment.columnStarts, first)) && any(places, first, block.lastDst()));
    }

    private List<VersionIndex.Stripe> stripes(VersionIndex slice) {
        BitSet sources = region.onlySources();
        return slice.stripesOf(vertices.ceiling(region.srcFrom()), vertices.ceiling(region.srcTo())).stream()
                .filter(stripe -> sources == null
                        || any(sources, vertices.apply(stripe.firstSrc()), vertices.apply(stripe.lastSrc())))
                .filter(stripe -> stripe.blocks().stream().anyMatch(this::needs))
                .toList();
    }

    private BitSet placesOf(BitSet targets) {
        BitSet found = new BitSet();
        TargetOrder order = targets.isEmpty() ? null : segment.order();

        for (int target = targets.nextSetBit(0); target >= 0; target = targets.nextSetBit(target + 1)) {
            int own = vertices.find(target);
            int place = order == null || own < 0 ? own : order.places()[own];
            if (place >= 0) {
                found.set(place);
            }
        }
        int[] starts = segment.columnStarts;
        for (int column = 0; column < starts.length; column++) {
            int last = column + 1 < starts.length ? starts[column + 1] - 1 : Integer.MAX_VALUE;
            columns.set(column, any(found, starts[column], last));
        }
        return found;
    }

    private static boolean any(BitSet set, int first, int last) {
        int next = set.nextSetBit(first);
        return next >= 0 && next <= last;
    }
}
