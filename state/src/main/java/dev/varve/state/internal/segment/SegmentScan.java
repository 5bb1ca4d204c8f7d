package dev.varve.state.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.names.Renumbering;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Uses a segment's indexes to find the blocks that a region needs. */
final class SegmentScan {
    private static final double MERGE_COST = 0.4;

    final Segment segment;
    final Renumbering vertices;
    final Renumbering labels;
    final Region region;
    final ReadNeeds needs;

    // The region's ranges, both ends included: of the segment's own source numbers, and of times that it has.
    final int firstSrc;
    final int lastSrc;
    final long since;
    final long until;

    /** The region's columns in UTF-8. */
    final List<byte[]> keys;

    /** The places of the region's targets; null for all. */
    private final @Nullable BitSet places;
    /** The columns that hold any of those places. Checking this first avoids long scans of a sparse bit set. */
    private final BitSet columns = new BitSet();

    SegmentScan(Segment segment, Renumbering vertices, Renumbering labels, Region region, ReadNeeds needs) {
        this.segment = segment;
        this.vertices = vertices;
        this.labels = labels;
        this.region = region;
        this.needs = segment.limit == null ? needs : new ReadNeeds(needs.weights(), true, needs.sortedTargets());
        firstSrc = vertices.ceiling(region.srcFrom());
        lastSrc = vertices.ceiling(region.srcTo()) - 1;
        since = Math.max(region.since(), segment.summary().firstTime());
        until = Math.min(region.until(), segment.summary().lastTime());
        keys = region.columns().stream().map(key -> key.getBytes(UTF_8)).toList();
        places = region.onlyTargets() == null ? null : placesOf(region.onlyTargets());
    }

    /** The same scan for another reader's needs. */
    SegmentScan needing(ReadNeeds others) {
        return new SegmentScan(segment, vertices, labels, region, others);
    }

    /** Whether decoded rows need neither other numbers nor a test against the region's sets. */
    boolean isAsStored() {
        return segment.limit == null
                && vertices.numbers() == null
                && labels.numbers() == null
                && region.onlySources() == null
                && region.onlyTargets() == null
                && (segment.firstSource == 0 || !needs.orderKeys())
                && (segment.formatVersion > 1 || !region.withVertexOperations());
    }

    /** Whether the scan is of all edges of one source, without properties. */
    boolean isOfOneSource() {
        return region.srcTo() - region.srcFrom() == 1
                && places == null
                && !region.withVertexOperations()
                && !region.withProperties()
                && keys.isEmpty()
                && segment.slices.size() == 1;
    }

    /** The stripes to read, for each time slice that has any. */
    List<List<VersionIndex.Stripe>> slices() {
        List<List<VersionIndex.Stripe>> slices = new ArrayList<>();
        for (VersionIndex slice : segment.slices) {
            List<VersionIndex.Stripe> stripes = stripes(slice);
            if (!stripes.isEmpty()) {
                slices.add(stripes);
            }
        }
        return slices;
    }

    /** Estimates the cost of reading: the activities to decode, plus a share for each level of merging slices. */
    double cost() {
        List<List<VersionIndex.Stripe>> slices = slices();
        long activities = 0;
        for (List<VersionIndex.Stripe> stripes : slices) {
            for (VersionIndex.Stripe stripe : stripes) {
                activities += VersionIndex.Stripe.activitiesOf(blocksOf(stripe));
            }
        }
        return (double) activities * (1 + MERGE_COST * Math.log(Math.max(1, slices.size())));
    }

    List<VersionIndex.Block> blocksOf(VersionIndex.Stripe stripe) {
        List<VersionIndex.Block> blocks = new ArrayList<>(stripe.blocks().size());
        for (VersionIndex.Block block : stripe.blocks()) {
            if (needs(block)) {
                blocks.add(block);
            }
        }
        return blocks;
    }

    private boolean needsAny(VersionIndex.Stripe stripe) {
        // The block of vertex operations comes first.
        int candidates =
                places != null && places.isEmpty() ? 1 : stripe.blocks().size();
        for (int i = 0; i < candidates; i++) {
            if (needs(stripe.blocks().get(i))) {
                return true;
            }
        }
        return false;
    }

    private boolean needs(VersionIndex.Block block) {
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
        List<VersionIndex.Stripe> stripes = new ArrayList<>();
        for (VersionIndex.Stripe stripe : slice.stripesOf(firstSrc, since <= until ? lastSrc + 1 : firstSrc)) {
            if ((sources == null || any(sources, vertices.apply(stripe.firstSrc()), vertices.apply(stripe.lastSrc())))
                    && needsAny(stripe)) {
                stripes.add(stripe);
            }
        }
        return stripes;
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
