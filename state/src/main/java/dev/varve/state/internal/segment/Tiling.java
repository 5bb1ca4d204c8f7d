package dev.varve.state.internal.segment;

import dev.varve.state.internal.names.Renumbering;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Groups vertices by a segment's grid. A row's out-edges, or a column's in-edges, read as fast as one vertex's. */
public final class Tiling {
    private final @Nullable Segment segment;
    private final @Nullable Renumbering united;
    private final int vertexCount;
    private final int[] rowStarts;

    /** Without a segment, all vertices are one row and one column. */
    Tiling(@Nullable Segment segment, @Nullable Renumbering united, int vertexCount) {
        this.segment = segment;
        this.united = united;
        this.vertexCount = vertexCount;
        IntStream stripes = segment == null || united == null
                ? IntStream.empty()
                : segment.slices.get(0).stripes().stream().skip(1).mapToInt(stripe -> united.apply(stripe.firstSrc()));
        rowStarts = IntStream.concat(IntStream.of(0), stripes).distinct().toArray();
    }

    public int rowCount() {
        return rowStarts.length;
    }

    public int columnCount() {
        return segment == null ? 0 : segment.columnStarts.length;
    }

    public int rowOf(int vertex) {
        return Segment.column(rowStarts, vertex);
    }

    public Region row(int row) {
        return Region.ALL.sources(rowStarts[row], row + 1 < rowStarts.length ? rowStarts[row + 1] : vertexCount);
    }

    /** Returns -1 for a vertex that has no in-edges in the segment. */
    public int columnOf(int vertex) {
        int own = united == null ? -1 : united.find(vertex);
        if (segment == null || own < 0) {
            return -1;
        }
        TargetOrder order = segment.order();
        return Segment.column(segment.columnStarts, order == null ? own : order.places()[own]);
    }

    public Region column(int column) {
        BitSet members = new BitSet();
        members.set(0, column < 0 ? vertexCount : 0);
        if (segment != null && united != null) {
            TargetOrder order = segment.order();
            int places = order == null ? segment.vertices.size() : order.vertices().length;
            int stop =
                    column < 0 || column + 1 == segment.columnStarts.length ? places : segment.columnStarts[column + 1];
            for (int place = column < 0 ? 0 : segment.columnStarts[column]; place < stop; place++) {
                members.flip(united.apply(order == null ? place : order.vertices()[place]));
            }
        }
        return Region.ALL.targets(members);
    }
}
