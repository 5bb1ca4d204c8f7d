package dev.varve.cypher.match;

import dev.varve.cypher.graph.Statistics;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.Morsel;
import dev.varve.schemas.expression.Term;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Binds a node to each of its candidates.
 *
 * @param index null to try every vertex
 * @param mustExist false if the pattern gives the node a relationship, which shows in which lanes it exists
 * @param leads whether it is the query's first scan, of which the frame may have a morsel
 */
public record NodeScan(Search.Target target, @Nullable Index index, boolean mustExist, boolean leads)
        implements Step.Plan {
    private static final int FEW = 4;

    /**
     * A look-up in the store's dictionary of ids or its index of properties. It may find too much, so its test is still made.
     *
     * @param ofEdges whether the property is one of an out-edge
     * @param isList whether the term gives a list, any of whose values will do
     */
    public record Index(String key, boolean ofEdges, Term<Frame> value, boolean isList) {
        /** In order; null if the index cannot tell. */
        public int @Nullable [] find(@Nullable Object given, Statistics store) {
            BitSet found = new BitSet();
            if (isList && given != null && !(given instanceof List)) {
                return null;
            }
            for (Object each : isList && given != null ? (List<?>) given : Collections.singletonList(given)) {
                boolean exact = each instanceof String
                        || each instanceof Boolean
                        || (each instanceof Number number && Math.abs(number.doubleValue()) < 0x1p53);
                if (!ofEdges && key.equals("id") && each instanceof String id && store.vertex(id) >= 0) {
                    found.set(store.vertex(id));
                }
                if (each == null || !(ofEdges ? store.hasEdgeProperty(key) : store.hasVertexProperty(key))) {
                    continue;
                } else if (!exact) {
                    return null;
                }
                found.or(store.withProperty(ofEdges, key, each));
            }
            return found.stream().toArray();
        }
    }

    @Override
    public Step open(Search search, Step next) {
        Frame frame = search.frame;
        return lanes -> {
            Morsel morsel = leads ? frame.morsel : null;
            if (morsel != null) {
                scan(search, next, morsel.vertices(), morsel.from(), morsel.to(), lanes);
                return;
            }
            for (long left = lanes; left != 0; left &= search.wanted) {
                frame.lanes = left;
                int[] found = index == null ? null : index.find(index.value.value(frame), search.graph.statistics());
                long own = frame.lanes;
                left &= ~own;
                scan(search, next, found, 0, found == null ? search.graph.vertexCount() : found.length, own);
            }
        };
    }

    private void scan(Search search, Step next, int @Nullable [] vertices, int from, int to, long lanes) {
        for (int i = from; i < to && (lanes & search.wanted) != 0; i++) {
            search.frame.tick(1);
            int vertex = vertices == null ? i : vertices[i];
            long held = lanes & search.wanted;
            held = mustExist
                    ? search.graph.presence(
                            vertex, held, vertices != null && vertices.length <= FEW, search.frame.limits)
                    : held;
            if (held != 0) {
                search.bind(target, vertex);
                next.run(held);
            }
        }
    }
}
