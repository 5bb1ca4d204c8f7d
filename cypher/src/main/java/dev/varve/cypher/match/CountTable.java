package dev.varve.cypher.match;

import dev.varve.cypher.graph.Limits;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.Holding;
import dev.varve.cypher.runtime.LaneTotals;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** For some vertices, a count in each lane. A row holds steps, as in {@link LaneTotals}, until it is summed. */
final class CountTable {
    private final int width;
    private final Holding holding;
    /** For each vertex, where its row starts, or 0. */
    private final int[] offsets;

    private final IntArrayList vertices = new IntArrayList();
    private long[] rows = {};

    CountTable(Frame frame) {
        width = frame.graph.laneCount() + 1;
        holding = new Holding(frame.limits);
        holding.add((long) Integer.BYTES * frame.graph.vertexCount());
        offsets = new int[frame.graph.vertexCount()];
    }

    boolean has(int vertex) {
        return offsets[vertex] != 0;
    }

    void add(int vertex, long lanes) {
        if (offsets[vertex] == 0) {
            vertices.add(vertex);
            long end = (vertices.size() + 1L) * width;
            if (end > rows.length) {
                holding.add(Long.BYTES * (2 * end - rows.length));
                if (end > Integer.MAX_VALUE / 4) {
                    throw new Limits.OutOfBudget();
                }
                rows = Arrays.copyOf(rows, (int) (2 * end));
            }
            offsets[vertex] = (int) end - width;
        }
        LaneTotals.add(rows, offsets[vertex], lanes, 1);
    }

    /** Ends the additions to a vertex's row. */
    void sum(int vertex) {
        for (int i = offsets[vertex] + 1; i < offsets[vertex] + width; i++) {
            rows[i] += rows[i - 1];
        }
    }

    void sumAll() {
        vertices.forEach((int vertex) -> sum(vertex));
    }

    void addTo(Tally tally, int vertex, long lanes) {
        if (offsets[vertex] != 0) {
            tally.add(lanes, rows, offsets[vertex]);
        }
    }

    void clear() {
        Arrays.fill(rows, 0, Math.min(rows.length, (vertices.size() + 1) * width), 0);
        vertices.forEach((int vertex) -> offsets[vertex] = 0);
        vertices.clear();
    }
}
