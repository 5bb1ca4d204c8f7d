package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.storage.StoredFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The numbers that a segment's blocks give to targets. An order that puts the targets of a source near each other makes
 * their gaps small. Sources keep the order of their ids, so that segments still merge in one pass.
 *
 * @param vertices the vertex in each place; a vertex without in-edges needs no place
 * @param places the place of each vertex, or -1
 */
record TargetOrder(int[] vertices, int[] places) {
    private static final int PAGE = 1 << 16;

    static TargetOrder of(int[] vertices, int vertexCount) {
        int[] places = new int[vertexCount];
        Arrays.fill(places, -1);
        for (int place = 0; place < vertices.length; place++) {
            places[vertices[place]] = place;
        }
        return new TargetOrder(vertices, places);
    }

    /** Writes pages of zigzag-encoded differences. */
    List<Frame> writeTo(FramedFile file) throws IOException {
        List<Frame> pages = new ArrayList<>();
        for (int first = 0; first < vertices.length; first += PAGE) {
            long[] steps = new long[Math.min(PAGE, vertices.length - first)];
            for (int i = 0; i < steps.length; i++) {
                long step = (long) vertices[first + i] - (first + i == 0 ? 0 : vertices[first + i - 1]);
                steps[i] = (step << 1) ^ (step >> 63);
            }
            ByteSink page = new ByteSink();
            page.putUnsigned(steps.length);
            LongColumn.write(steps, steps.length, page);
            pages.add(file.append(page));
        }
        return pages;
    }

    static TargetOrder read(StoredFile file, List<Frame> pages, int vertexCount) {
        IntArrayList vertices = new IntArrayList();
        int vertex = 0;
        for (Frame frame : pages) {
            ByteSource page = frame.read(file);
            long[] steps = new long[page.getCount()];
            LongColumn.read(page, steps, 0, steps.length);
            for (long step : steps) {
                vertex += (int) ((step >>> 1) ^ -(step & 1));
                vertices.add(vertex);
            }
        }
        return of(vertices.toIntArray(), vertexCount);
    }
}
