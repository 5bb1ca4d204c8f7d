package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.view.EdgeRules;
import org.jspecify.annotations.Nullable;

/** The segments needed to replay the graph from some time on, and their vertex removals. */
public record History(Segments segments, VertexRemovals removals) {
    History(Segments segments) {
        this(segments, new VertexRemovals(segments));
    }

    /**
     * Replays a region's activities once, without those that the rules say never happened. What it reports holds for
     * times up to the region's end.
     */
    public void replay(Region region, EdgeRules rules, ReplayListener sink) {
        replay(region, rules, new EdgeReplay(sink, null), sink);
    }

    void replay(Region region, EdgeRules rules, EdgeReplay edges, ReplayListener sink) {
        for (ActivityCursor cursor = segments.read(region.withColumns(rules.columns())); cursor.next(); ) {
            apply(cursor, rules, edges, sink);
        }
        edges.finishEdge();
    }

    void apply(ActivityCursor cursor, EdgeRules rules, EdgeReplay edges, ReplayListener sink) {
        if (cursor.op() == Op.ADD_VERTEX) {
            sink.exists(cursor.src(), cursor, removals.next(cursor.src(), cursor));
        } else if (cursor.dst() >= 0 && rules.keeps(cursor)) {
            edges.apply(cursor, cursor.op() == Op.ADD_EDGE ? addEnds(cursor, sink) : null);
        }
    }

    /** Reports that an added edge's ends exist, and returns the next removal of either. */
    private @Nullable OrderKey addEnds(ActivityCursor added, ReplayListener sink) {
        OrderKey ofSrc = removals.next(added.src(), added);
        OrderKey ofDst = removals.next(added.dst(), added);
        sink.exists(added.src(), added, ofSrc);
        sink.exists(added.dst(), added, ofDst);
        return ofSrc == null || (ofDst != null && ofDst.compareTo(ofSrc) < 0) ? ofDst : ofSrc;
    }
}
